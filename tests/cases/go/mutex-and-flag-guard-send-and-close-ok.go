package main

import (
	"fmt"
	"sync"
)

type mailbox struct {
	mu      sync.Mutex
	sealed  bool
	letters chan string
}

func (m *mailbox) post(letter string) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.sealed {
		return false
	}
	select {
	case m.letters <- letter:
		return true
	default:
		return false
	}
}

func (m *mailbox) seal() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.sealed {
		m.sealed = true
		close(m.letters)
	}
}

func main() {
	m := &mailbox{letters: make(chan string, 4)}
	m.post("invoice")
	go m.post("catalogue")
	go m.seal()
	m.seal()
	m.post("postcard")
	for l := range m.letters {
		fmt.Println("collected", l)
	}
}
