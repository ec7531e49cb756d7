package main

import (
	"context"
	"fmt"
	"time"
)

func weigh(ctx context.Context, crates <-chan int) (count, kilos int) {
	for {
		select {
		case kg := <-crates: // want no-unchecked-receive `<-crates`
			count++
			kilos += kg
		case <-ctx.Done():
			return count, kilos
		}
	}
}

func main() {
	crates := make(chan int, 2)
	go func() {
		defer close(crates)
		crates <- 20
		crates <- 22
	}()
	ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
	defer cancel()
	fmt.Println(weigh(ctx, crates))
}
