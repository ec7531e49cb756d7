package main

import (
	"fmt"
	"sync"
)

type scoreboard struct {
	mu      sync.Mutex
	goals   int
	changed chan struct{}
}

func (s *scoreboard) score() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.goals++
	close(s.changed)
	s.changed = make(chan struct{})
}

func (s *scoreboard) read() (int, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.goals, s.changed
}

func main() {
	s := &scoreboard{changed: make(chan struct{})}
	for i := 0; i < 3; i++ {
		go s.score()
	}
	for {
		goals, changed := s.read()
		if goals == 3 {
			fmt.Println("hat trick")
			return
		}
		<-changed
	}
}
