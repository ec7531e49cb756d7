package main

import (
	"fmt"
	"sync"
)

func survey(open *sync.WaitGroup, plots chan int) {
	for plot := range plots {
		if plot%2 == 0 {
			open.Add(1)
			plots <- plot + 101
		}
		open.Done()
	}
}

func main() {
	var open sync.WaitGroup
	plots := make(chan int, 8)
	plots <- 2
	plots <- 4
	crew := len(plots)
	open.Add(crew)
	for range crew {
		go survey(&open, plots)
	}
	open.Wait()
	close(plots)
	fmt.Println("surveyed")
}
