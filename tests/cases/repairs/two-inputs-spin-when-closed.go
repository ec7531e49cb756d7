package main

import (
	"fmt"
	"time"
)

func merge(left, right <-chan int, deadline <-chan time.Time) {
	for {
		select {
		case l := <-left: // want no-unchecked-receive `<-left`
			fmt.Println("left", l)
		case r := <-right:
			fmt.Println("right", r)
		case <-deadline:
			return
		}
	}
}

func main() {
	left, right := make(chan int, 1), make(chan int, 1)
	left <- 1
	right <- 2
	close(left)
	merge(left, right, time.After(10*time.Millisecond))
}
