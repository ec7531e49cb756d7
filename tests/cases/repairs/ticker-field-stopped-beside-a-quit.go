package main

import (
	"fmt"
	"time"
)

type poller struct {
	ticker *time.Ticker
	quit   chan struct{}
	done   chan struct{}
}

func (p *poller) loop() {
	defer close(p.done)
	for range p.ticker.C { // want no-unclosed-range `range p.ticker.C`
		fmt.Println("poll")
	}
}

func (p *poller) stop() {
	p.ticker.Stop()
	close(p.quit)
}

func main() {
	p := &poller{ticker: time.NewTicker(time.Hour), quit: make(chan struct{}), done: make(chan struct{})}
	go p.loop()
	p.stop()
	<-p.done
}
