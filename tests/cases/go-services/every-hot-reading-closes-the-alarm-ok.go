package kiln

import "sync"

type Kiln struct {
	mu      sync.Mutex
	peak    int
	hot     bool
	tripped chan struct{}
	off     chan struct{}
}

func NewKiln() *Kiln {
	k := &Kiln{tripped: make(chan struct{}), off: make(chan struct{})}
	go k.watch()
	return k
}

func (k *Kiln) watch() {
	select {
	case <-k.tripped:
		println("too hot")
	case <-k.off:
	}
}

func (k *Kiln) Close() { close(k.off) }

// Observe takes each reading of each probe.
func (k *Kiln) Observe(degrees int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.peak = max(k.peak, degrees)
	if degrees > 1300 && !k.hot {
		k.hot = true
		close(k.tripped)
	}
}
