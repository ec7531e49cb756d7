package main

import "fmt"

func stamp(quit <-chan struct{}, out chan<- string) (sent int) {
	for {
		select {
		case <-quit:
			// Nobody is listening.
			return sent
		default:
			label := fmt.Sprint("no. ", sent)
			out <- label // may wait // want no-blocking-default `out <- label`
			sent++
		}
	}
}

func main() {
	quit, out := make(chan struct{}), make(chan string)
	go stamp(quit, out)
	fmt.Println(<-out)
	close(quit)
}
