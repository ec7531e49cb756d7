package main

import "sync"

type sweeper struct {
	mu      sync.Mutex
	stopped bool
	sweeps  int
	quit    chan struct{}
	done    chan struct{}
}

func (s *sweeper) loop() {
	defer close(s.done)
	<-s.quit
	s.mu.Lock()
	s.sweeps++
	s.mu.Unlock()
}

func (s *sweeper) stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped {
		return
	}
	s.stopped = true
	close(s.quit)
	<-s.done // want no-deadlock `<-s.done`
}

func main() {
	s := &sweeper{quit: make(chan struct{}), done: make(chan struct{})}
	go s.loop()
	s.stop()
}
