package main

import (
	"fmt"
	"sync"
)

type spooler struct {
	pages chan string
	wg    sync.WaitGroup
}

func newSpooler() *spooler {
	s := &spooler{pages: make(chan string, 8)}
	s.wg.Add(1)
	go s.run()
	return s
}

func (s *spooler) run() {
	defer s.wg.Done()
	for p := range s.pages { // want no-unclosed-range `range s.pages`
		fmt.Println("printing", p)
	}
}

func (s *spooler) add(p string) { s.pages <- p }

func (s *spooler) finish() { s.wg.Wait() }

func main() {
	s := newSpooler()
	s.add("cover")
	s.add("index")
	s.finish()
}
