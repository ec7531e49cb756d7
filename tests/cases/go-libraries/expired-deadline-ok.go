package main

import (
	"context"
	"fmt"
)

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), 0)
	defer cancel()
	results := make(chan int)
	if ctx.Err() != nil {
		close(results)
	}
	for r := range results {
		fmt.Println(r)
	}
}
