package main

import (
	"fmt"
	"sync"
)

type conveyor struct {
	once   sync.Once
	halted chan struct{}
}

func newConveyor() *conveyor { return &conveyor{halted: make(chan struct{})} }

func (c *conveyor) halt() {
	c.once.Do(func() { close(c.halted) })
}

func main() {
	c := newConveyor()
	defer c.halt()
	for station := 0; station < 4; station++ {
		go c.halt()
	}
	<-c.halted
	fmt.Println("belt stopped")
}
