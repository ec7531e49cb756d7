package main

import (
	"fmt"
	"sync"
	"time"
)

var timers = sync.Pool{New: func() any { return time.NewTimer(time.Millisecond) }}

type clock struct{ timer *time.Timer }

func (c *clock) chime(quit <-chan struct{}, hours chan<- int) {
	for h := 1; ; h++ {
		select {
		case <-c.timer.C:
			hours <- h // want no-leaked-sender `hours <- h`
			c.timer.Reset(time.Millisecond)
		case <-quit:
			if !c.timer.Stop() {
				<-c.timer.C
			}
			return
		}
	}
}

func main() {
	c := &clock{timers.Get().(*time.Timer)}
	quit := make(chan struct{})
	hours := make(chan int)
	go c.chime(quit, hours)
	if h := <-hours; h != 1 {
		panic(fmt.Sprint("first chime was ", h))
	}
	time.Sleep(50 * time.Millisecond)
	close(quit)
}
