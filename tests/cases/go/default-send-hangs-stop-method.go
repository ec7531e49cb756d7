package main

import (
	"fmt"
	"sync"
	"time"
)

type camera struct {
	frames chan int
	quit   chan struct{}
	wg     sync.WaitGroup
}

func newCamera() *camera {
	c := &camera{frames: make(chan int, 2), quit: make(chan struct{})}
	c.wg.Add(1)
	go c.capture()
	return c
}

func (c *camera) capture() {
	defer c.wg.Done()
	for n := 1; ; n++ {
		select {
		case <-c.quit:
			return
		default:
			c.frames <- n // want no-blocking-default `c.frames <- n`
		}
	}
}

func (c *camera) stop() {
	close(c.quit)
	c.wg.Wait()
}

func main() {
	c := newCamera()
	fmt.Println("frame", <-c.frames)
	time.Sleep(10 * time.Millisecond)
	c.stop()
}
