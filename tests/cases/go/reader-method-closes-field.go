package main

import (
	"fmt"
	"sync"
)

type gauge struct {
	levels chan int
	wg     sync.WaitGroup
}

func newGauge() *gauge {
	g := &gauge{levels: make(chan int)}
	g.wg.Add(1)
	go g.measure()
	return g
}

func (g *gauge) measure() {
	defer g.wg.Done()
	for cm := 10; cm <= 500; cm += 10 {
		g.levels <- cm
	}
}

func (g *gauge) sample(n int) []int {
	var got []int
	for i := 0; i < n; i++ {
		got = append(got, <-g.levels)
	}
	close(g.levels) // want no-receiver-close `close(g.levels)`
	return got
}

func main() {
	g := newGauge()
	fmt.Println(g.sample(3))
	g.wg.Wait()
}
