package main

import (
	"fmt"
	"time"
)

type question struct{ answer chan int }

type oracle struct{ questions chan question }

func (o *oracle) serve() {
	for q := range o.questions {
		q.answer <- 42 // want no-leaked-sender `q.answer <- 42`
	}
}

func (o *oracle) ask() int {
	q := question{answer: make(chan int)}
	o.questions <- q
	select {
	case n := <-q.answer:
		return n
	case <-time.After(time.Millisecond):
		return -1
	}
}

func main() {
	o := &oracle{questions: make(chan question)}
	go o.serve()
	fmt.Println(o.ask())
	close(o.questions)
}
