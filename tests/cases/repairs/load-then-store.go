package main

import (
	"sync"
	"sync/atomic"
)

type fuse struct {
	blown atomic.Bool
	dark  chan struct{}
}

func (f *fuse) blow(wg *sync.WaitGroup) {
	defer wg.Done()
	if !f.blown.Load() {
		f.blown.Store(true)
		close(f.dark) // want no-double-close `close(f.dark)`
	}
}

func main() {
	f := &fuse{dark: make(chan struct{})}
	var wg sync.WaitGroup
	wg.Add(2)
	go f.blow(&wg)
	go f.blow(&wg)
	wg.Wait()
}
