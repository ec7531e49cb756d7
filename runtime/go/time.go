package time

import (
	"chanlint/model"
	"time"
)

// Time is not modelled, so this is a type of an unseen package, as it is in the code being linted.
type instant = time.Time

type Duration int64

const (
	Nanosecond  Duration = 1
	Microsecond          = 1000 * Nanosecond
	Millisecond          = 1000 * Microsecond
	Second               = 1000 * Millisecond
	Minute               = 60 * Second
	Hour                 = 60 * Minute
)

func Sleep(d Duration) { model.Sleep(d) }

func After(_ Duration) <-chan instant { return model.Timer() }
func Tick(_ Duration) <-chan instant  { return model.Ticker() }

type Timer struct {
	// Nil after AfterFunc, which has a hidden channel instead.
	C, _hidden <-chan instant
	// Set by AfterFunc. One goroutine at a time waits to run it, so it runs again only after a Reset that is seen.
	_action func()
	// It was stopped before it fired, so that goroutine is still waiting.
	_stopped bool
}

func NewTimer(_ Duration) *Timer { return &Timer{C: model.Timer()} }

func AfterFunc(_ Duration, f func()) *Timer {
	t := &Timer{_hidden: model.HiddenTimer(), _action: f}
	go t.fire()
	return t
}

func (t *Timer) Stop() bool {
	if !model.IsSet(t._action) {
		return model.Arm(t.C, false)
	}
	model.Yield()
	// A timer that gets stopped is a timeout, and may have fired a moment before. That matters if it closes a channel.
	if model.MayClose(t._action) {
		select {
		case <-t._hidden:
			t._stopped = true
			go t._action()
		default:
		}
	}
	wasArmed := model.Arm(t._hidden, false)
	t._stopped = t._stopped || wasArmed
	return wasArmed
}

func (t *Timer) Reset(_ Duration) bool {
	wasArmed := t.Stop()
	if !model.IsSet(t._action) {
		model.Arm(t.C, true)
		return wasArmed
	}
	if !t._stopped {
		go t.fire()
	}
	t._stopped = false
	model.Arm(t._hidden, true)
	return wasArmed
}

// Before Go 1.23 a timer that had fired kept its value through Stop and Reset. These two stand for them where it may
// have fired for sure, and leave it open whether a value is there.
func (t *Timer) bufferedStop() bool {
	if !t.Stop() {
		return false
	}
	model.Escape(t.C)
	return model.Untracked()
}

func (t *Timer) bufferedReset(d Duration) bool {
	wasArmed := t.bufferedStop()
	t.Reset(d)
	return wasArmed
}

func (t *Timer) fire() {
	<-t._hidden
	t._action()
}

type Ticker struct{ C <-chan instant }

func NewTicker(_ Duration) *Ticker { return &Ticker{model.Ticker()} }

func (t *Ticker) Stop()            { model.Arm(t.C, false) }
func (t *Ticker) Reset(_ Duration) { model.Arm(t.C, true) }
