// Package unseen stands in for calls into other packages whose names show that they order goroutines.
package unseen

import "chanlint/model"

type Callee struct{}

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
