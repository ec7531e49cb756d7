package main

import "fmt"

func walk(depth int, done chan struct{}, out chan<- int) {
	if depth > 0 {
		walk(depth-1, done, out)
	}
	out <- depth // want no-leaked-sender `out <- depth`
}

func first() int {
	done, out := make(chan struct{}), make(chan int)
	defer close(done)
	go walk(2, done, out)
	return <-out
}

func main() {
	fmt.Println(first())
}
