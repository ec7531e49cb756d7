package main

import (
	"fmt"
	"time"
)

func grind(closing <-chan struct{}, sacks <-chan string, flour chan<- string) {
	for {
		select {
		case grain, ok := <-sacks:
			if !ok {
				return
			}
			time.Sleep(30 * time.Millisecond)
			flour <- grain + " flour" // want no-leaked-sender `flour <- grain + " flour"`
		case <-closing:
			return
		}
	}
}

func main() {
	closing := make(chan struct{})
	sacks := make(chan string)
	flour := make(chan string)
	go grind(closing, sacks, flour)
	sacks <- "barley"
	select {
	case f := <-flour:
		fmt.Println("bagged", f)
	case <-time.After(2 * time.Millisecond):
		fmt.Println("mill shuts for the night")
	}
	close(closing)
}
