package main

import (
	"context"
	"fmt"
)

type progressKey struct{}

func knit(ctx context.Context, rows int) {
	progress, ok := ctx.Value(progressKey{}).(chan int)
	if !ok {
		return
	}
	defer close(progress)
	for r := 1; r <= rows; r++ {
		progress <- r
	}
}

func main() {
	progress := make(chan int)
	go knit(context.WithValue(context.Background(), progressKey{}, progress), 3)
	for r := range progress {
		fmt.Println("row", r)
	}
}
