package context

import (
	"chanlint/model"
	"errors"
	"time"
)

type Context interface {
	Deadline() (deadline time.Time, ok bool)
	Done() <-chan struct{}
	Err() error
	Value(key any) any
}

type (
	CancelFunc      func()
	CancelCauseFunc func(cause error)
)

var (
	Canceled         = errors.New("context canceled")
	DeadlineExceeded = errors.New("context deadline exceeded")
)

// A type named unknownX answers for the values of the interface X that come from unseen code.
// Such a context may end at any moment. It gets one channel, so that it agrees with itself.
type unknownContext struct{ _done chan struct{} }

func (c *unknownContext) Done() <-chan struct{} {
	if !model.IsSet(c._done) {
		c._done = model.Expiry(nil)
	}
	return c._done
}

func (c *unknownContext) Err() error { return errorOf(c.Done()) }

type knownContext struct{ _done chan struct{} }

func (c *knownContext) Done() <-chan struct{} { return c._done }
func (c *knownContext) Err() error            { return errorOf(c._done) }
func (c *knownContext) Value(key any) any     { return model.Unknown() }

func (c *knownContext) Deadline() (time.Time, bool) { return model.Unknown(), model.Untracked() }

// onEscape is all that unseen code does with a context: it cannot cancel one.
func (c *knownContext) onEscape() {}

func errorOf(done <-chan struct{}) error {
	select {
	case <-done:
		return model.UntrackedError()
	default:
		return nil
	}
}

func Background() Context             { return &knownContext{nil} }
func TODO() Context                   { return &knownContext{nil} }
func WithoutCancel(_ Context) Context { return &knownContext{nil} }
func Cause(c Context) error           { return c.Err() }

func WithValue(parent Context, key, value any) Context {
	model.Escape(value)
	return parent
}

// A context of the user's own may pass its ending on through methods that only this package calls.
func follow(parent Context) <-chan struct{} {
	model.Escape(parent)
	return parent.Done()
}

func WithCancel(parent Context) (Context, CancelFunc) {
	done := model.Done(follow(parent))
	return &knownContext{done}, func() { model.Cancel(done) }
}

func WithDeadline(parent Context) (Context, CancelFunc) {
	done := model.Expiry(follow(parent))
	return &knownContext{done}, func() { model.Cancel(done) }
}

func WithTimeout(parent Context, timeout time.Duration) (Context, CancelFunc) {
	ctx, cancel := WithDeadline(parent)
	if model.Surely(timeout <= 0) {
		cancel()
	}
	return ctx, cancel
}

func WithCancelCause(parent Context) (Context, CancelCauseFunc) { return WithCancel(parent) }
func WithDeadlineCause(parent Context) (Context, CancelFunc)    { return WithDeadline(parent) }

func WithTimeoutCause(parent Context, timeout time.Duration) (Context, CancelFunc) {
	return WithTimeout(parent, timeout)
}

func AfterFunc(c Context, f func()) (stop func() bool) {
	settled := false
	settle := func() bool {
		model.Yield()
		first := !settled
		settled = true
		return first
	}
	ended := model.HiddenDone(follow(c))
	go func() {
		<-ended
		if settle() {
			f()
		}
	}()
	return settle
}
