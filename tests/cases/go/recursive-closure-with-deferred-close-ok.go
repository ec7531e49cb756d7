package main

import "fmt"

func flips(tosses int, outcomes chan<- string) {
	defer close(outcomes)
	var toss func(soFar string)
	toss = func(soFar string) {
		if len(soFar) == tosses {
			outcomes <- soFar
			return
		}
		toss(soFar + "H")
		toss(soFar + "T")
	}
	toss("")
}

func main() {
	outcomes := make(chan string)
	go flips(2, outcomes)
	for o := range outcomes {
		fmt.Println(o)
	}
}
