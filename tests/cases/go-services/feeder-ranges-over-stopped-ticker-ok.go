package aquarium

import (
	"fmt"
	"time"
)

// Feeder drops food at a fixed interval until it is closed.
type Feeder struct {
	clock *time.Ticker
	done  chan struct{}
}

func NewFeeder(every time.Duration) *Feeder {
	f := &Feeder{clock: time.NewTicker(every), done: make(chan struct{})}
	go f.feed()
	return f
}

func (f *Feeder) feed() {
	for {
		select {
		case <-f.clock.C:
			fmt.Println("flakes")
		case <-f.done:
			return
		}
	}
}

func (f *Feeder) Close() {
	f.clock.Stop()
	close(f.done)
}
