package main

import (
	"fmt"
	"time"
)

func withProgress(work func()) {
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	go func() {
		for now := range ticker.C { // want no-unclosed-range `range ticker.C`
			// Only the seconds fit.
			if now.Second() > 0 {
				fmt.Println(now.Second())
			}
		}
	}()
	work()
}

func main() {
	withProgress(func() { time.Sleep(3 * time.Millisecond) })
}
