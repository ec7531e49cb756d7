package main

import (
	"context"
	"fmt"
	"time"
)

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	floors := make(chan int)
	go func() {
		for floor := 1; ; floor++ {
			select {
			case floors <- floor:
			case <-ctx.Done():
				fmt.Println("lift parked")
				return
			}
		}
	}()
	fmt.Println("passing", <-floors, "and", <-floors)
	cancel()
	time.Sleep(10 * time.Millisecond)
}
