package main

import "testing"

func TestWorker(t *testing.T) {
	done := make(chan struct{})
	go func() {
		<-t.Context().Done()
		close(done)
	}()
	t.Cleanup(func() { <-done })
}
