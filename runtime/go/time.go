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

type Timer struct{ C <-chan instant }

func NewTimer(_ Duration) *Timer { return &Timer{model.Timer()} }

func (t *Timer) Stop() bool            { return model.Arm(t.C, false) }
func (t *Timer) Reset(_ Duration) bool { return model.Arm(t.C, true) }

func AfterFunc(_ Duration, f func()) *Timer {
	fired := model.HiddenTimer()
	go func() {
		for {
			<-fired
			f()
		}
	}()
	return &Timer{fired}
}

type Ticker struct{ C <-chan instant }

func NewTicker(_ Duration) *Ticker { return &Ticker{model.Ticker()} }

func (t *Ticker) Stop()            { model.Arm(t.C, false) }
func (t *Ticker) Reset(_ Duration) { model.Arm(t.C, true) }
