package main

import (
	"context"
	"fmt"
)

func playlist(ctx context.Context, tracks []string, queue chan<- string) {
	defer close(queue)
	for _, t := range tracks {
		select {
		case <-ctx.Done():
			return
		default:
			select {
			case queue <- t:
			case <-ctx.Done():
				return
			}
		}
	}
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	queue := make(chan string)
	go playlist(ctx, []string{"overture", "waltz", "march", "finale"}, queue)
	for t := range queue {
		fmt.Println("playing", t)
		if t == "waltz" {
			return
		}
	}
}
