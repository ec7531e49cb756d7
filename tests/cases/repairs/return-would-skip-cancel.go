package main

import (
	"context"
	"fmt"
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	go func() { <-ctx.Done() }()
	sums := make(chan int)
	close(sums)
	fmt.Println("sum:", <-sums) // may be missing // want no-unchecked-receive `<-sums`
	cancel()
}
