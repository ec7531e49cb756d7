package main

import (
	"fmt"
	"sync"
)

func count(from int) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for n := from; n < from+3; n++ {
			out <- n
		}
	}()
	return out
}

func merge(inputs ...<-chan int) <-chan int {
	all := make(chan int)
	var wg sync.WaitGroup
	for _, input := range inputs {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for n := range input {
				all <- n // want no-leaked-sender `all <- n`
			}
		}()
	}
	go func() {
		wg.Wait()
		close(all)
	}()
	return all
}

func main() {
	all := merge(count(1), count(10))
	<-all
	<-all
	fmt.Println("two are enough")
}
