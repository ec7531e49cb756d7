package main

import (
	"fmt"
	"slices"
	"strconv"
)

// weigh gives the weight on each label that can be read, and a problem for each that cannot.
func weigh(labels []string) (weights []int, problems []error) {
	for _, label := range labels {
		grams := make(chan int, 1)
		faults := make(chan error, 1)
		go func() {
			defer close(grams)
			n, err := strconv.Atoi(label)
			faults <- err
			if err != nil {
				return
			}
			grams <- n
		}()
		got := <-grams // want no-unchecked-receive `<-grams`
		if err := <-faults; err != nil {
			problems = append(problems, err)
		}
		weights = append(weights, got)
	}
	return weights, problems
}

func main() {
	weights, problems := weigh([]string{"12", "x", "30"})
	if !slices.Equal(weights, []int{12, 30}) || len(problems) != 1 {
		panic(fmt.Sprint(weights, problems))
	}
}
