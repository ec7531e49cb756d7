package main

import (
	"context"
	"fmt"
)

func pump(ctx context.Context, litres chan<- int) {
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
	defer cancel()
	litres := make(chan int)
	go pump(ctx, litres) // want no-unjoined-goroutine `pump(ctx, litres)`
	fmt.Println("tank holds", <-litres+<-litres)
}
