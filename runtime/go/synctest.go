// Package synctest has a fake clock, which jumps to the next deadline once every goroutine is blocked. In a file that
// imports it, a function here named timeAfter stands for time.After, and so on.
package synctest

import (
	"chanlint/model"
	"context"
	"testing"
	"time"
)

type clock struct {
	_now      time.Duration
	_sleepers *sleeper
}

type sleeper struct {
	_deadline time.Duration
	_isAwake  bool
	_next     *sleeper
}

func (c *clock) onEscape() {}

var fake = &clock{}

func Test(_ *testing.T, f func(t *testing.T)) {
	t := &testing.T{}
	t.run(f)
}

// Wait is a sleep that ends before any other.
func Wait() { timeSleep(0) }

func timeSleep(d time.Duration) { fake.sleep(fake.schedule(d)) }

func timeAfter(d time.Duration) <-chan time.Time {
	var c chan time.Time = model.HiddenChannel(1)
	s := fake.schedule(d)
	go func() {
		fake.sleep(s)
		c <- model.Unknown()
	}()
	return c
}

func contextWithTimeout(parent context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	s := fake.schedule(d)
	go func() {
		fake.sleep(s)
		cancel()
	}()
	return ctx, cancel
}

// The other users of the clock are not modelled, and a run that comes to one claims nothing.

func timeAfterFunc()            { model.Halt() }
func timeNewTicker()            { model.Halt() }
func timeNewTimer()             { model.Halt() }
func timeTick()                 { model.Halt() }
func contextWithDeadline()      { model.Halt() }
func contextWithDeadlineCause() { model.Halt() }
func contextWithTimeoutCause()  { model.Halt() }

func (c *clock) schedule(d time.Duration) *sleeper {
	deadline := c._now + max(d, 0)
	if model.IsUnknown(deadline) {
		model.Halt()
	}
	c._sleepers = &sleeper{_deadline: deadline, _next: c._sleepers}
	return c._sleepers
}

// The explorer tries waking each sleeper first. Only the runs in which that is the earliest go on.
func (c *clock) sleep(s *sleeper) {
	model.Sleep(s._deadline - c._now)
	s._isAwake = true
	pending := c._sleepers
	c._sleepers = nil
	for model.IsSet(pending) {
		other := pending
		pending = other._next
		if other._deadline < s._deadline {
			model.Halt()
		}
		if !other._isAwake {
			other._next = c._sleepers
			c._sleepers = other
		}
	}
	c._now = s._deadline
}
