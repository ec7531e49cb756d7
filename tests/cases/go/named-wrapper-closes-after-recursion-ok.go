package main

import "fmt"

func moves(discs int, from, to, spare string, out chan<- string) {
	if discs == 0 {
		return
	}
	moves(discs-1, from, spare, to, out)
	out <- from + " to " + to
	moves(discs-1, spare, to, from, out)
}

func solve(discs int, out chan<- string) {
	moves(discs, "left", "right", "middle", out)
	close(out)
}

func main() {
	out := make(chan string)
	go solve(2, out)
	for m := range out {
		fmt.Println(m)
	}
}
