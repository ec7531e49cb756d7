package errgroup

import (
	"chanlint/model"
	"context"
)

type Group struct {
	_count, _limit          int
	_full, _failed, _linked bool
	// Not the runtime's own, since unseen code that has the group can make it fail.
	err    error
	cancel context.CancelFunc
}

func WithContext(parent context.Context) (*Group, context.Context) {
	ctx, cancel := context.WithCancel(parent)
	return &Group{_linked: true, cancel: cancel}, ctx
}

func (g *Group) SetLimit(limit int) {
	g._full = model.Surely(limit == 0)
	if limit > 0 {
		g._limit = limit
	} else {
		g._limit = 0
	}
}

func (g *Group) Go(f func() error) {
	if g._limit > 0 || g._full {
		model.WaitReleasable(g._full)
	}
	g.start(f)
}

func (g *Group) TryGo(f func() error) bool {
	model.Yield()
	if g._full {
		return false
	}
	g.start(f)
	return true
}

func (g *Group) Wait() error {
	model.WaitReleasable(g._count)
	if g._linked {
		g.cancel()
	}
	return g.err
}

func (g *Group) start(f func() error) {
	g._count++
	g._full = g._count == g._limit
	go g.run(f)
}

func (g *Group) run(f func() error) {
	defer g.finish()
	if err := f(); err != nil && !g._failed {
		g._failed = true
		g.err = err
		if g._linked {
			g.cancel()
		}
	}
}

func (g *Group) finish() {
	g._count--
	g._full = false
}
