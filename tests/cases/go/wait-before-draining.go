package main

import (
	"fmt"
	"sync"
)

func main() {
	counts := make(chan int)
	var wg sync.WaitGroup
	for _, flock := range []int{40, 12, 77} {
		wg.Add(1)
		go func(flock int) {
			defer wg.Done()
			counts <- flock // want no-deadlock `counts <- flock`
		}(flock)
	}
	wg.Wait()
	close(counts)
	for c := range counts {
		fmt.Println("sheep:", c)
	}
}
