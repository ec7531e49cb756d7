package main

import "fmt"

func backlog(in <-chan string, out chan<- string) {
	defer close(out)
	var held []string
	for in != nil || len(held) > 0 {
		var ready chan<- string
		var head string
		if len(held) > 0 {
			ready, head = out, held[0]
		}
		select {
		case order, ok := <-in:
			if ok {
				held = append(held, order)
			} else {
				in = nil
			}
		case ready <- head:
			held = held[1:]
		}
	}
}

func main() {
	in, out := make(chan string), make(chan string)
	go backlog(in, out)
	in <- "latte"
	in <- "mocha"
	close(in)
	for order := range out {
		fmt.Println("making", order)
	}
}
