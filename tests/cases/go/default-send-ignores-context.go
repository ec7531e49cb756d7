package main

import (
	"context"
	"fmt"
	"time"
)

func playlist(ctx context.Context, tracks []string, queue chan<- string) {
	defer close(queue)
	for _, t := range tracks {
		select {
		case <-ctx.Done():
			return
		default:
			queue <- t // want no-blocking-default `queue <- t`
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
		time.Sleep(time.Millisecond)
		if t == "waltz" {
			return
		}
	}
}
