package main

import (
	"fmt"
	"sync"
	"time"
)

func appraise(item string, wg *sync.WaitGroup) (int, bool) {
	price := make(chan int, 1)
	defer close(price) // want no-receiver-close `close(price)`
	wg.Add(1)
	go func() {
		defer wg.Done()
		time.Sleep(60 * time.Millisecond)
		price <- 40 * len(item)
	}()
	select {
	case p := <-price:
		return p, true
	case <-time.After(5 * time.Millisecond):
		return 0, false
	}
}

func main() {
	var wg sync.WaitGroup
	fmt.Println(appraise("vase", &wg))
	wg.Wait()
}
