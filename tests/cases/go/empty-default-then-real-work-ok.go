package main

import (
	"context"
	"fmt"
)

func collatz(ctx context.Context, n int) (int, error) {
	steps := 0
	for n != 1 {
		select {
		case <-ctx.Done():
			return steps, ctx.Err()
		default:
		}
		if n%2 == 0 {
			n /= 2
		} else {
			n = 3*n + 1
		}
		steps++
	}
	return steps, nil
}

func main() {
	fmt.Println(collatz(context.Background(), 27))
}
