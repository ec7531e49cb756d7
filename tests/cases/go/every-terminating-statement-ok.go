package main

import (
	"fmt"
	"time"
)

func trend(before, after int) string {
	if after > before {
		return "rising"
	} else if after < before {
		return "falling"
	} else {
		return "steady"
	}
}

func postage(zone string) int {
	switch zone {
	case "island":
		fallthrough
	case "home":
		return 85
	default:
		panic("no such zone")
	}
}

func nextVote(votes <-chan int) int {
	for {
		select {
		case v := <-votes:
			if v < 0 {
				break
			}
			return v
		case <-time.After(time.Second):
			return 0
		}
	}
}

func wind(turns int) int {
again:
	if turns++; turns >= 3 {
		return turns
	}
	goto again
}

func main() {
	votes := make(chan int, 2)
	votes <- -1
	votes <- 7
	fmt.Println(trend(1009, 1013), postage("island"), nextVote(votes), wind(0))
}
