package main

import (
	"context"
	"fmt"
)

func vouchers(ctx context.Context, guests []string) <-chan string {
	out := make(chan string, len(guests))
	defer close(out)
	for _, g := range guests {
		select {
		case <-ctx.Done():
			return out
		default:
			out <- "breakfast for " + g
		}
	}
	return out
}

func main() {
	for v := range vouchers(context.Background(), []string{"Lev", "Noor"}) {
		fmt.Println(v)
	}
}
