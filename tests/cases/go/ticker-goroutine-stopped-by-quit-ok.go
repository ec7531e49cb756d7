package main

import (
	"fmt"
	"time"
)

func steep(d time.Duration) {
	ticker := time.NewTicker(2 * time.Millisecond)
	quit := make(chan struct{})
	defer close(quit)
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-quit:
				return
			case <-ticker.C:
				fmt.Println("stirring")
			}
		}
	}()
	time.Sleep(d)
}

func main() {
	steep(7 * time.Millisecond)
}
