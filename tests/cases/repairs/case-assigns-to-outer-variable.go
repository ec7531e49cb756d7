package main

import (
	"fmt"
	"time"
)

func main() {
	depths := make(chan int, 1)
	depths <- 12
	close(depths)
	deadline := time.After(10 * time.Millisecond)
	var depth int
	for {
		select {
		case depth = <-depths: // want no-unchecked-receive `<-depths`
			fmt.Println(depth)
		case <-deadline:
			return
		}
	}
}
