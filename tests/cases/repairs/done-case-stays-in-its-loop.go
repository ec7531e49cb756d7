package main

import (
	"context"
	"fmt"
)

func watch(ctx context.Context, updates <-chan int) {
	for {
		select {
		case <-ctx.Done(): // want no-unchecked-receive `<-ctx.Done()`
		case update := <-updates:
			fmt.Println(update)
		}
	}
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	watch(ctx, make(chan int))
}
