package ledger

import "sync"

type Ledger struct {
	mu      sync.Mutex
	pending int
	entries chan int
}

func (l *Ledger) Init() {
	l.entries = make(chan int, 1024)
	go func() {
		for range l.entries {
			l.mu.Lock()
			l.pending--
			l.mu.Unlock()
		}
	}()
}

func (l *Ledger) Post(entry int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.entries) < cap(l.entries) {
		l.pending++
		l.entries <- entry
	}
}
