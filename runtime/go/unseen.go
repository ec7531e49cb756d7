// Package unseen stands in for calls into other packages whose names show that they order goroutines.
package unseen

import "chanlint/model"

type Callee struct {
	_locked  bool
	_readers int
}

// Lock may be a read lock or a reentrant one, so it keeps others out but is never the cause of a deadlock.
func (c *Callee) Lock() {
	model.WaitReleasable(c._locked)
	c._locked = true
	if c._readers > 0 {
		model.WaitReleasable(c._readers)
	}
}

func (c *Callee) RLock() {
	model.WaitReleasable(c._locked)
	c._readers++
}

func (c *Callee) Unlock()  { c._locked = false }
func (c *Callee) RUnlock() { c._readers = max(c._readers-1, 0) }

// Wait may not return before other goroutines are done, like the wait group of another package.
func (c *Callee) Wait(arguments ...any) any {
	model.Escape(c)
	model.Escape(arguments)
	model.Sleep(model.Unknown())
	return model.Unknown()
}

// Arbitrate answers from state that other goroutines change, like the compare-and-swap of another package.
func (c *Callee) Arbitrate(arguments ...any) any {
	model.Escape(c)
	model.Escape(arguments)
	return model.Untracked()
}
