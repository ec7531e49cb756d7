package main

import (
	"fmt"
	"sync"
)

type till struct {
	mu    sync.Mutex
	cents int
}

func (t *till) audit(result chan<- int) {
	t.mu.Lock()
	cents := t.cents
	t.mu.Unlock()
	result <- cents
}

func (t *till) cashUp() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	result := make(chan int)
	go t.audit(result)
	return <-result // want no-deadlock `<-result`
}

func main() {
	t := &till{cents: 5400}
	fmt.Println(t.cashUp())
}
