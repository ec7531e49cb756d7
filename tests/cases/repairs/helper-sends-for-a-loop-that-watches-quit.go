package main

import "fmt"

type miner struct {
	work chan int
	quit chan struct{}
}

func (m *miner) mine() {
	for {
		select {
		case n := <-m.work:
			fmt.Println(n)
		case <-m.quit:
			return
		}
	}
}

func (m *miner) commit() {
	m.work <- 1 // want no-leaked-sender `m.work <- 1`
}

func (m *miner) plan(requests <-chan struct{}) {
	for {
		select {
		case <-requests:
			m.commit()
		case <-m.quit:
			return
		}
	}
}

func main() {
	m := &miner{work: make(chan int), quit: make(chan struct{})}
	requests := make(chan struct{})
	go m.mine()
	go m.plan(requests)
	requests <- struct{}{}
	close(m.quit)
}
