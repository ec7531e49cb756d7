package main

import (
	"context"
	"fmt"
	"sync"
)

func clerk(ctx context.Context, sold func(), bids <-chan int, wg *sync.WaitGroup) {
	defer wg.Done()
	for {
		select {
		case bid := <-bids:
			if bid >= 900 {
				sold()
			}
		case <-ctx.Done():
			return
		}
	}
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	bids := make(chan int, 2)
	bids <- 300
	bids <- 950
	var wg sync.WaitGroup
	wg.Add(2)
	go clerk(ctx, cancel, bids, &wg)
	go clerk(ctx, cancel, bids, &wg)
	wg.Wait()
	fmt.Println("lot sold")
}
