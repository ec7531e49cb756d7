package main

import (
	"context"
	"fmt"
	"sync"
)

func pump(ctx context.Context, litres chan<- int, wg *sync.WaitGroup) {
	defer wg.Done()
	for {
		select {
		case litres <- 5:
		case <-ctx.Done():
			fmt.Println("valves shut")
			return
		}
	}
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	litres := make(chan int)
	var wg sync.WaitGroup
	wg.Add(1)
	go pump(ctx, litres, &wg)
	tank := 0
	for l := range litres {
		if tank += l; tank >= 20 {
			break
		}
	}
	cancel()
	wg.Wait()
	fmt.Println("tank holds", tank)
}
