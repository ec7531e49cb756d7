package main

import (
	"fmt"
	"time"
)

func quote(pounds int, available bool) <-chan int {
	reply := make(chan int, 1)
	go func() {
		if available {
			reply <- pounds
		}
	}()
	return reply
}

func main() {
	plumber, joiner := quote(180, true), quote(240, false)
	for plumber != nil || joiner != nil {
		select {
		case p := <-plumber:
			fmt.Println("plumber asks", p)
			plumber = nil
		case p := <-joiner:
			fmt.Println("joiner asks", p)
			joiner = nil
		case <-time.After(15 * time.Millisecond):
			plumber, joiner = nil, nil
		}
	}
}
