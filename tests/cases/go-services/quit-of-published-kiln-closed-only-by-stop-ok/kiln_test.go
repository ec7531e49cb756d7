package kiln

import (
	"expvar"
	"testing"
)

func TestFire(t *testing.T) {
	newTestKiln(t)
	k := expvar.Get(t.Name()).(*Kiln)
	pots := make(chan int)
	go k.Run(pots)
	pots <- 3
	k.Stop()
}
