package main

import (
	"fmt"
	"time"
)

func tally(votes <-chan int, quorum int) (sum int) {
count:
	for {
		select {
		case v := <-votes:
			sum += v
			if sum >= quorum {
				return sum
			}
		case <-time.After(10 * time.Millisecond):
			break count
		}
	}
} // want no-missing-return `}`

func main() {
	votes := make(chan int, 1)
	votes <- 7
	fmt.Println(tally(votes, 5))
}
