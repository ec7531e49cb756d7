package wait

import (
	"os/exec"
	"testing"
	"time"
)

func TestStillRunning(t *testing.T) {
	finished := make(chan error)
	go func() { finished <- exec.Command("sleep", "9").Run() }() // want possibly no-leaked-sender `finished <- exec.Command("sleep", "9").Run()`
	select {
	case <-finished:
		t.Error("it ended")
	case <-time.After(time.Second):
	}
}
