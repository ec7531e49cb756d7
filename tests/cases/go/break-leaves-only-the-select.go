package main

import (
	"fmt"
	"time"
)

func main() {
	laps := make(chan int, 2)
	laps <- 61
	laps <- 59
	close(laps)
	flag := time.After(200 * time.Millisecond)
	for {
		select {
		case secs, ok := <-laps: // want no-unchecked-receive `<-laps`
			if !ok {
				break
			}
			fmt.Println("lap", secs)
		case <-flag:
			fmt.Println("race over")
			return
		}
	}
}
