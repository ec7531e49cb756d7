package actor

import "sync"

type actor struct{ closed chan struct{} }

func blank() *actor { return &actor{} }

var pool = sync.Pool{New: func() any { return blank() }}

func Activate() interface{ Deactivate() } {
	a := pool.Get().(*actor)
	a.closed = make(chan struct{})
	return a
}

func (a *actor) Wait() { <-a.closed }

func (a *actor) Deactivate() { close(a.closed) }
