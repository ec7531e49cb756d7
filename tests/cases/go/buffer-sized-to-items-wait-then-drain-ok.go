package main

import (
	"fmt"
	"sync"
)

func main() {
	flocks := []int{40, 12, 77}
	counts := make(chan int, len(flocks))
	var wg sync.WaitGroup
	for _, flock := range flocks {
		wg.Add(1)
		go func(flock int) {
			defer wg.Done()
			counts <- flock
		}(flock)
	}
	wg.Wait()
	close(counts)
	for c := range counts {
		fmt.Println("sheep:", c)
	}
}
