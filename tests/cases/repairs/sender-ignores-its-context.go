package main

import (
	"context"
	"fmt"
)

func pages(ctx context.Context) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for page := 1; ; page++ {
			out <- page // want no-leaked-sender `out <- page`
		}
	}()
	return out
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	fmt.Println(<-pages(ctx))
}
