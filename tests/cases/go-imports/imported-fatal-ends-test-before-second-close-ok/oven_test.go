package oven

import (
	"sync"
	"testing"
	"time"

	"example.com/oven/check"
)

func TestPreheat(t *testing.T) {
	off := make(chan struct{})
	hot := make(chan struct{})
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		defer wg.Done()
		close(hot)
		<-off
	}()
	select {
	case <-hot:
	case <-time.After(time.Minute):
		close(off)
		wg.Wait()
		check.FatalWithDump(t, "still cold")
	}
	close(off)
	wg.Wait()
}
