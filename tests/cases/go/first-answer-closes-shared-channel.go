package main

import (
	"fmt"
	"sync"
	"time"
)

func main() {
	cabs := []string{"amber", "blue", "checker"}
	offers := make(chan string, len(cabs))
	var wg sync.WaitGroup
	for i, cab := range cabs {
		wg.Add(1)
		go func(cab string, blocks int) {
			defer wg.Done()
			time.Sleep(time.Duration(blocks) * 20 * time.Millisecond)
			offers <- cab
		}(cab, i)
	}
	fmt.Println("riding with", <-offers)
	close(offers) // want no-receiver-close `close(offers)`
	wg.Wait()
}
