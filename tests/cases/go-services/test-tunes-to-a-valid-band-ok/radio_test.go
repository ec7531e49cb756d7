package radio

import (
	"context"
	"testing"
)

type listener struct {
	band string
	stop context.CancelFunc
}

func (l *listener) start() {
	ctx, stop := context.WithCancel(context.Background())
	l.stop = stop
	tuned := make(chan struct{})
	go Listen(ctx, l.band, func() { close(tuned) })
	<-tuned
}

// The band is a number, so Listen always tunes in.
func TestListen(t *testing.T) {
	l := &listener{band: "101"}
	l.start()
	l.stop()
}
