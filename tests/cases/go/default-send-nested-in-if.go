package main

import (
	"context"
	"fmt"
	"time"
)

func matching[T any](ctx context.Context, all []T, keep func(T) bool) <-chan T {
	hits := make(chan T)
	go func() {
		defer close(hits)
		for _, v := range all {
			select {
			default:
				if keep(v) {
					hits <- v // want no-blocking-default `hits <- v`
				}
			case <-ctx.Done():
				return
			}
		}
	}()
	return hits
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	leap := func(y int) bool { return y%4 == 0 }
	if y, ok := <-matching(ctx, []int{1995, 1996, 2004, 2012}, leap); ok {
		time.Sleep(time.Millisecond)
		fmt.Println("first leap year:", y)
	}
}
