package aquarium

import (
	"fmt"
	"time"
)

// Feeder drops food at a fixed interval until it is closed.
type Feeder struct {
	clock *time.Ticker
}

func NewFeeder(every time.Duration) *Feeder {
	f := &Feeder{clock: time.NewTicker(every)}
	go f.feed()
	return f
}

func (f *Feeder) feed() {
	for range f.clock.C { // want no-unclosed-range `range f.clock.C`
		fmt.Println("flakes")
	}
}

func (f *Feeder) Close() {
	f.clock.Stop()
}
