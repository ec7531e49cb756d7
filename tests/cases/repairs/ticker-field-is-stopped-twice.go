package main

import (
	"fmt"
	"time"
)

type flusher struct {
	ticker *time.Ticker
}

func (f *flusher) start() {
	f.ticker = time.NewTicker(time.Hour)
	go func() {
		for range f.ticker.C { // want no-unclosed-range `range f.ticker.C`
			fmt.Println("flush")
		}
	}()
}

func (f *flusher) Close() {
	if f.ticker != nil {
		f.ticker.Stop()
	}
}

func main() {
	f := &flusher{}
	f.start()
	f.Close()
	f.Close()
}
