package scale

import (
	"errors"
	"time"
)

type reading struct{ reply chan int }

// Scale is wired up by its owner, which runs Serve in a goroutine.
type Scale struct {
	asks  chan reading
	gauge func() int
}

func (s *Scale) Attach(gauge func() int) {
	s.asks, s.gauge = make(chan reading), gauge
}

func (s *Scale) Serve() {
	for ask := range s.asks {
		ask.reply <- s.gauge() // want no-leaked-sender `ask.reply <- s.gauge()`
	}
}

func (s *Scale) Weigh(patience time.Duration) (int, error) {
	reply := make(chan int)
	s.asks <- reading{reply}
	select {
	case grams := <-reply:
		return grams, nil
	case <-time.After(patience):
		return 0, errors.New("the scale did not settle")
	}
}
