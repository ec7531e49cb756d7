package main

import (
	"fmt"
	"sync"
)

func main() {
	out := make(chan int)
	setUp := sync.OnceFunc(func() { panic("no config") })
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			defer func() { recover() }()
			setUp() // Panics on every call, not only the first.
			out <- 1
		})
	}
	wg.Wait()
	close(out)
	for n := range out {
		fmt.Println(n)
	}
}
