package main

import (
	"context"
	"fmt"
	"time"
)

func hail(cabs []string) string {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	offers := make(chan string)
	for i, cab := range cabs {
		go func(cab string, blocks int) {
			time.Sleep(time.Duration(blocks) * time.Millisecond)
			select {
			case offers <- cab:
			case <-ctx.Done():
			}
		}(cab, i)
	}
	select {
	case cab := <-offers:
		return cab
	case <-ctx.Done():
		return "walk"
	}
}

func main() {
	fmt.Println(hail([]string{"amber", "blue", "checker"}))
}
