package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"
)

type press struct {
	mu    sync.Mutex
	trays map[int]chan string
}

func (p *press) run(stop <-chan struct{}) {
	for {
		select {
		case <-stop:
			return
		case <-time.After(time.Microsecond):
		}
		p.mu.Lock()
		for _, id := range slices.Sorted(maps.Keys(p.trays)) {
			tray := p.trays[id]
			select {
			case tray <- "sheet":
			default:
			}
		}
		p.mu.Unlock()
	}
}

func (p *press) collect(bind func(string) error) error {
	tray := make(chan string, 100)
	p.mu.Lock()
	p.trays[1] = tray
	p.mu.Unlock()
	for {
		if err := bind(<-tray); err != nil {
			p.mu.Lock()
			delete(p.trays, 1)
			p.mu.Unlock()
			return err
		}
	}
}

func main() {
	p := &press{trays: map[int]chan string{}}
	stop := make(chan struct{})
	defer close(stop)
	go p.run(stop)
	fmt.Println(p.collect(func(sheet string) error {
		time.Sleep(400 * time.Millisecond)
		_, err := os.Stat("/no/such/" + sheet)
		return err
	}))
}
