package main

import (
	"fmt"
	"sync/atomic"
)

type raffle struct {
	won  atomic.Bool
	over chan struct{}
}

func (r *raffle) claim(holder int) {
	if r.won.CompareAndSwap(false, true) {
		fmt.Println("prize to holder", holder)
		close(r.over)
	}
}

func main() {
	r := &raffle{over: make(chan struct{})}
	for holder := 0; holder < 4; holder++ {
		go r.claim(holder)
	}
	<-r.over
}
