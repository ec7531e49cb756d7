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
	if !r.won.Load() {
		fmt.Println("prize to holder", holder)
		r.won.Store(true)
		close(r.over) // want no-double-close `close(r.over)`
	}
}

func main() {
	for draw := 0; draw < 5000; draw++ {
		r := &raffle{over: make(chan struct{})}
		for holder := 0; holder < 4; holder++ {
			go r.claim(holder)
		}
		<-r.over
	}
}
