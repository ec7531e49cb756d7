package main

import (
	"context"
	"fmt"

	"golang.org/x/sync/semaphore"
)

func main() {
	ctx := context.Background()
	sem := semaphore.NewWeighted(2)
	out := make(chan int, 2)
	for i := range 2 {
		sem.Acquire(ctx, 1)
		go func() {
			defer sem.Release(1)
			out <- i
		}()
	}
	sem.Acquire(ctx, 2) // Waits for every worker.
	close(out)
	for v := range out {
		fmt.Println(v)
	}
}
