package main

import "fmt"

func tick(quit <-chan struct{}, out chan<- int) {
	n := 0
count:
	for {
		select {
		default: // not told to stop
			// Hand it over first.
			out <- n // want no-blocking-default `out <- n`
			n++
		case <-quit:
			break count
		}
	}
	close(out)
}

func main() {
	quit, out := make(chan struct{}), make(chan int)
	go tick(quit, out)
	fmt.Println(<-out)
	close(quit)
}
