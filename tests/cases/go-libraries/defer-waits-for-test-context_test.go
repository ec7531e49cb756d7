package main

import "testing"

func TestWorker(t *testing.T) {
	done := make(chan struct{})
	go func() {
		<-t.Context().Done() // want no-deadlock `<-t.Context().Done()`
		close(done)
	}()
	defer func() { <-done }()
}
