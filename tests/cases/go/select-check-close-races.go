package main

import (
	"fmt"
	"sync"
)

type conveyor struct {
	halted chan struct{}
}

func (c *conveyor) halt(who int) {
	select {
	case <-c.halted:
	default:
		fmt.Println("halt pressed at station", who)
		close(c.halted) // want no-double-close `close(c.halted)`
	}
}

func main() {
	for shift := 0; shift < 5000; shift++ {
		c := &conveyor{halted: make(chan struct{})}
		var wg sync.WaitGroup
		for station := 0; station < 4; station++ {
			wg.Add(1)
			go func(station int) {
				defer wg.Done()
				c.halt(station)
			}(station)
		}
		wg.Wait()
	}
}
