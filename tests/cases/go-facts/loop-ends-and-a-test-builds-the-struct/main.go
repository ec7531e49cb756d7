package main

import (
	"context"
	"fmt"
)

type meter struct {
	ticks chan int
}

func newMeter(ctx context.Context) *meter {
	m := &meter{
		ticks: make(chan int),
	}
	go m.run(ctx)
	return m
}

func (m *meter) run(ctx context.Context) {
	for {
		select {
		case n := <-m.ticks:
			fmt.Println(n)
		case <-ctx.Done():
			return
		}
	}
}

func (m *meter) add(n int) {
	m.ticks <- n // want no-deadlock `m.ticks <- n`
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	m := newMeter(ctx)
	m.add(1)
	cancel()
	m.add(2)
}
