package semaphore

import (
	"chanlint/model"
	"context"
)

type Weighted struct {
	_size, _held int
	// In order of arrival. Unseen code that has the semaphore can wake them.
	waiters []*waiter
	// Becomes unknown once unseen code has the semaphore.
	isTracked bool
}

type waiter struct {
	_weight  int
	_granted bool
	ready    chan struct{}
}

func NewWeighted(size int64) *Weighted {
	s := &Weighted{isTracked: true}
	// Adding to a field of the runtime gives an unknown count a definite value.
	s._size += size
	return s
}

func (s *Weighted) Acquire(ctx context.Context, weight int64) error {
	w := s.request(weight)
	if w == nil {
		// What it waits for may be another goroutine's doing.
		model.Sleep(model.Unknown())
		return ctx.Err()
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.tryTake(w) {
		return nil
	}
	w.ready = model.HiddenChannel()
	s.waiters = append(s.waiters, w)
	select {
	case <-w.ready:
		return nil
	case <-model.HiddenDone(ctx.Done()):
		s.withdraw(w)
		return model.UntrackedError()
	}
}

func (s *Weighted) TryAcquire(weight int64) bool {
	w := s.request(weight)
	if w == nil {
		return model.Untracked()
	}
	return s.tryTake(w)
}

func (s *Weighted) Release(weight int64) {
	if w := s.request(weight); w != nil {
		s._held -= w._weight
		s.grant()
	}
}

// request gives nil when the counts are not known, and then leaves the semaphore to unseen code.
func (s *Weighted) request(weight int64) *waiter {
	model.Yield()
	if model.IsUnknown(s.isTracked) {
		return nil
	}
	w := &waiter{}
	w._weight += weight
	if model.IsUnknown(s._size - w._weight) {
		model.Escape(s)
		return nil
	}
	return w
}

func (s *Weighted) tryTake(w *waiter) bool {
	if !model.Surely(len(s.waiters) == 0) || s._held+w._weight > s._size {
		return false
	}
	s._held += w._weight
	return true
}

func (s *Weighted) withdraw(w *waiter) {
	if model.IsUnknown(s.isTracked) {
		return
	}
	if w._granted {
		s._held -= w._weight
	}
	var others []*waiter
	for _, other := range s.waiters {
		if other != w {
			others = append(others, other)
		}
	}
	s.waiters = others
	s.grant()
}

func (s *Weighted) grant() {
	for model.Surely(len(s.waiters) > 0) && s._held+s.waiters[0]._weight <= s._size {
		w := s.waiters[0]
		s.waiters = s.waiters[1:]
		s._held += w._weight
		w._granted = true
		model.Cancel(w.ready)
	}
}
