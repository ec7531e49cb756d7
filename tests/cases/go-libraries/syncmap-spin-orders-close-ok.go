package main

import (
	"fmt"
	"runtime"
	"sync"
)

func main() {
	var finished sync.Map
	out := make(chan int, 1)
	go func() {
		out <- 1
		finished.Store("worker", true)
	}()
	for {
		if _, ok := finished.Load("worker"); ok {
			break
		}
		runtime.Gosched()
	}
	close(out)
	fmt.Println(<-out)
}
