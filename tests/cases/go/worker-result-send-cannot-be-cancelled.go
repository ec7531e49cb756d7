package main

import (
	"context"
	"fmt"
)

func mill(ctx context.Context, logs <-chan int, planks chan<- int) {
	for {
		select {
		case <-ctx.Done():
			return
		case metres := <-logs:
			planks <- metres * 4 // want no-uncancellable-send `planks <- metres * 4`
		}
	}
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	logs := make(chan int)
	planks := make(chan int)
	go mill(ctx, logs, planks)
	for _, metres := range []int{3, 5} {
		logs <- metres
		fmt.Println("planks:", <-planks)
	}
}
