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
race:
	for {
		select {
		case secs, ok := <-laps:
			if !ok {
				break race
			}
			fmt.Println("lap", secs)
		case <-flag:
			break race
		}
	}
	fmt.Println("race over")
}
