package main

import (
	"fmt"
	"time"
)

func main() {
	groups := make(chan int, 4)
	for g := 1; g <= 4; g++ {
		groups <- g
	}
	for {
		select {
		case <-groups: // want no-dropped-receive `<-groups`
			g := <-groups
			fmt.Println("boarding", g)
		case <-time.After(20 * time.Millisecond):
			fmt.Println("gate shut")
			return
		}
	}
}
