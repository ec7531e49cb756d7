package main

import "fmt"

func offer(bids chan int) {
	select {
	case bids <- 1:
	default:
	}
}

func main() {
	for round := 0; round < 2; round++ {
		bids := make(chan int, 1)
		go offer(bids)
		go offer(bids)
		fmt.Println(<-bids)
		close(bids) // want no-receiver-close `close(bids)`
	}
}
