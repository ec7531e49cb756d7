package main

import (
	"fmt"
	"sync/atomic"
)

func takeSeat(free *atomic.Int32) bool {
	for {
		n := free.Load()
		if n == 0 {
			return false
		}
		if free.CompareAndSwap(n, n-1) {
			return true
		}
	}
}

func main() {
	var free atomic.Int32
	free.Store(1)
	fmt.Println(takeSeat(&free), takeSeat(&free))
}
