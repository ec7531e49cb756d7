package notify

import (
	"testing"
	"time"
)

func notify(listener chan int, n int) {
	select {
	case listener <- n:
	case <-time.After(5 * time.Second):
	}
}

func TestNotify(t *testing.T) {
	listener := make(chan int, 1)
	notify(listener, 1)
	if <-listener != 1 {
		t.Fail()
	}
}
