package main

import (
	"fmt"
	"sync" // for the wait group
)

type lift struct {
	id      int           `unit:"id"`    // from the plate
	stopped chan struct{} `unit:"-"`     // closed by the first stop
	floor   int           `unit:"floor"` // counted from the ground

	name string // not aligned with the above
}

func (l *lift) where() int    { return l.floor }
func (l *lift) stop()         { close(l.stopped) } // want no-double-close `close(l.stopped)`
func (l *lift) title() string { return l.name }

func main() {
	l := &lift{
		id:      1,
		stopped: make(chan struct{}),
	}
	var wg sync.WaitGroup
	for i := 0; i < 2; i++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			l.stop()
		}()
	}
	wg.Wait()
	fmt.Println(l.title(), l.where())
}
