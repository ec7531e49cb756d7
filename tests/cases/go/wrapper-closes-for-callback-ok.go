package main

import "fmt"

func produce(body func(emit chan<- string)) <-chan string {
	out := make(chan string, 1)
	go func() {
		defer close(out)
		body(out)
	}()
	return out
}

func main() {
	phases := produce(func(emit chan<- string) {
		emit <- "new moon"
		emit <- "half moon"
		emit <- "full moon"
	})
	for p := range phases {
		fmt.Println(p)
	}
}
