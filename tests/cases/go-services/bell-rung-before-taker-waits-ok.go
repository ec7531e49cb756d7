package laundry

import "sync"

type Hamper struct {
	mu    sync.Mutex
	loads []string
	bell  chan struct{}
}

func NewHamper() *Hamper { return &Hamper{bell: make(chan struct{}, 1)} }

func (h *Hamper) Drop(load string) {
	h.mu.Lock()
	h.loads = append(h.loads, load)
	h.mu.Unlock()
	select {
	case h.bell <- struct{}{}:
	default:
	}
}

// Take is for one goroutine only.
func (h *Hamper) Take() string {
	for {
		h.mu.Lock()
		if len(h.loads) > 0 {
			load := h.loads[0]
			h.loads = h.loads[1:]
			h.mu.Unlock()
			return load
		}
		h.mu.Unlock()
		<-h.bell
	}
}
