// Package testing holds the methods that take or give something concurrent. Those that only log or fail are listed
// with the other unseen functions, in src/go/lower/unseen.ts.
package testing

import (
	"chanlint/model"
	"context"
)

type (
	T  struct{}
	B  = T
	F  = T
	TB = *T
)

func (t *T) Run(_ string, f func(t *T)) bool {
	f(t)
	return true
}

// The context is cancelled when the test is over, by code that the run does not include.
func (t *T) Context() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	model.Escape(cancel)
	return ctx
}
