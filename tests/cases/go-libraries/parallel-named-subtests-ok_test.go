package main

import "testing"

// A parallel subtest pauses until its parent's function has returned.
func TestAfterSetup(t *testing.T) {
	ready := make(chan struct{})
	check := func(t *testing.T) {
		t.Parallel()
		<-ready
	}
	t.Run("first", check)
	t.Run("second", check)
	close(ready)
}
