// Package testing holds the methods that take or give something concurrent. Those that only log or fail are listed
// with the other unseen functions, in src/go/lower/unseen.ts.
package testing

import (
	"chanlint/model"
	"context"
)

type T struct {
	// How many test functions that were given this T are running. It is 0 when a run starts in a helper.
	_depth    int
	_cleanups *cleanup
	_pending  int
	_context  context.Context
	_cancel   context.CancelFunc
	_isOver   bool

	_parent *T
	// The parent waits in Run until this subtest ends or calls Parallel.
	_holdsParent bool
	// Parallel subtests wait until this test's function has returned, and then it waits for them.
	_holdsSubtests bool
	_subtests      int
}

type (
	B  = T
	F  = T
	TB = *T
)

type cleanup struct {
	_action func()
	_next   *cleanup
}

// onEscape is all that unseen code does with a test: it cannot end one.
func (t *T) onEscape() {}

// Every test function is lowered to begin with enter, and to defer leave.
func (t *T) enter() { t._depth++ }

func (t *T) leave() {
	if t._depth > 1 {
		t._depth--
		return
	}
	t._holdsSubtests = false
	if t._subtests > 0 {
		model.Wait(t._subtests)
	}
	t._isOver = true
	if model.IsSet(t._cancel) {
		t._cancel()
	}
	for ; t._pending > 0; t._pending-- {
		latest := t._cleanups
		t._cleanups = latest._next
		latest._action()
	}
	t._depth = 0
}

func (t *T) run(f func(t *T)) {
	t.enter()
	defer t.leave()
	f(t)
}

// Run needs no goroutine, since it is used only for a function that does not call Parallel itself.
func (t *T) Run(_ string, f func(t *T)) bool {
	subtest := &T{_parent: t}
	subtest.run(f)
	return true
}

// runInGoroutine stands for Run with any other function.
func (t *T) runInGoroutine(_ string, f func(t *T)) bool {
	subtest := &T{_parent: t, _holdsParent: true}
	go func() {
		defer subtest.report()
		subtest.run(f)
	}()
	model.Wait(subtest._holdsParent)
	return true
}

func (t *T) report() {
	if t._holdsParent {
		t._holdsParent = false
	} else {
		t._parent._subtests--
	}
}

func (t *T) Parallel() {
	if !model.IsSet(t._parent) {
		return
	}
	if !t._holdsParent || t._parent._depth == 0 {
		// The run does not include the goroutine to pause, or the end of the parent.
		model.Halt()
	}
	t._parent._subtests++
	t._parent._holdsSubtests = true
	t._holdsParent = false
	model.Wait(t._parent._holdsSubtests)
}

func (t *T) Cleanup(f func()) {
	if t._depth == 0 {
		model.Escape(f)
		return
	}
	t._cleanups = &cleanup{f, t._cleanups}
	t._pending++
}

func (t *T) Context() context.Context {
	if !model.IsSet(t._context) {
		t._context, t._cancel = context.WithCancel(context.Background())
		if t._isOver {
			t._cancel()
		} else if t._depth == 0 {
			model.Escape(t._cancel)
		}
	}
	return t._context
}
