package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"sync"
)

type spooler struct {
	pages chan string
	wg    sync.WaitGroup
}

func newSpooler(w io.Writer) *spooler {
	s := &spooler{pages: make(chan string, 8)}
	s.wg.Add(1)
	go s.run(bufio.NewWriter(w))
	return s
}

func (s *spooler) run(w *bufio.Writer) {
	defer s.wg.Done()
	defer w.Flush()
	for p := range s.pages {
		fmt.Fprintln(w, "printing", p)
	}
}

func (s *spooler) add(p string) { s.pages <- p }

func (s *spooler) finish() {
	close(s.pages)
	s.wg.Wait()
}

func main() {
	s := newSpooler(os.Stdout)
	defer s.finish()
	s.add("cover")
	s.add("index")
}
