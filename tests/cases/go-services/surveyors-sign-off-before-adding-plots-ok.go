package main

import (
	"fmt"
	"strings"
	"sync"
	"time"
)

func survey(open *sync.WaitGroup, plots chan int) {
	for plot := range plots {
		fmt.Println(len(strings.Repeat("stake", 1<<20)))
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
	time.Sleep(20 * time.Millisecond)
	fmt.Println("surveyed")
}
