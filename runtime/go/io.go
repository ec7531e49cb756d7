// Package io holds the helpers that call their arguments and keep nothing, so that a Read that blocks is seen, and
// pipes, which order the goroutines at their ends.
package io

import (
	"chanlint/model"
	"errors"
)

var (
	EOF           = errors.New("EOF")
	ErrClosedPipe = errors.New("io: read/write on closed pipe")
)

type Reader interface {
	Read(p []byte) (int, error)
}

type Writer interface {
	Write(p []byte) (int, error)
}

type StringWriter interface {
	WriteString(s string) (int, error)
}

// This answers for any writer that has no WriteString.
type unknownStringWriter struct{ Writer }

func (w *unknownStringWriter) WriteString(_ string) (int, error) {
	return Writer(w).Write(model.Unknown())
}

func WriteString(w Writer, s string) (int, error) { return StringWriter(w).WriteString(s) }

func ReadFull(r Reader, p []byte) (int, error) { return ReadAtLeast(r, p, len(p)) }

// ReadAtLeast takes a read of unknown length to be enough.
func ReadAtLeast(r Reader, p []byte, least int) (int, error) {
	n, err := r.Read(p)
	for model.Surely(err == nil) && model.Surely(n > 0) && model.Surely(n < least) {
		var more int
		more, err = r.Read(p[n:])
		n += more
	}
	return n, err
}

type pipe struct {
	// A writer offers the number of bytes that it has left, and the reader answers with how many remain.
	offers, remainders chan int
	done               chan struct{}
	// Set by the first close.
	readErr, writeErr error
	// Becomes unknown once unseen code has either end.
	isTracked bool
}

type (
	PipeReader struct{ pipe *pipe }
	PipeWriter struct{ pipe *pipe }
)

func Pipe() (*PipeReader, *PipeWriter) {
	p := &pipe{offers: model.HiddenChannel(), remainders: model.HiddenChannel(), done: model.HiddenChannel()}
	p.isTracked = true
	return &PipeReader{p}, &PipeWriter{p}
}

func (w *PipeWriter) Write(b []byte) (int, error) {
	p := w.pipe
	for left := len(b); !model.IsUnknown(p.isTracked); {
		if p.writeErr != nil {
			return model.Untracked(), p.writeErr
		}
		select {
		case p.offers <- left:
			if left = <-p.remainders; model.Surely(left == 0) {
				return len(b), nil
			}
		case <-p.done:
		}
	}
	return model.Unknown(), model.Unknown()
}

func (r *PipeReader) Read(b []byte) (int, error) { return r.pipe.read(len(b), false) }

func (p *pipe) read(room int, takesAll bool) (int, error) {
	for !model.IsUnknown(p.isTracked) {
		if p.readErr != nil {
			return 0, p.readErr
		}
		select {
		case offered := <-p.offers:
			taken, left := split(offered, room, takesAll)
			p.remainders <- left
			return taken, nil
		case <-p.done:
		}
	}
	// What it waits for may be another goroutine's doing.
	model.Sleep(model.Unknown())
	return model.Unknown(), model.Unknown()
}

func split(offered, room int, takesAll bool) (taken, left int) {
	switch {
	case takesAll || model.Surely(offered <= room):
		return offered, 0
	case model.Surely(offered > room):
		return room, offered - room
	case model.Untracked():
		return model.Untracked(), model.Untracked()
	}
	return model.Untracked(), 0
}

func (r *PipeReader) Close() error { return r.CloseWithError(nil) }
func (w *PipeWriter) Close() error { return w.CloseWithError(nil) }

func (r *PipeReader) CloseWithError(err error) error {
	return r.pipe.close(ErrClosedPipe, orElse(err, ErrClosedPipe))
}

func (w *PipeWriter) CloseWithError(err error) error {
	return w.pipe.close(orElse(err, EOF), ErrClosedPipe)
}

func orElse(err, usual error) error {
	if model.Surely(err == nil) {
		return usual
	}
	if model.Surely(err != nil) {
		return err
	}
	return model.UntrackedError()
}

func (p *pipe) close(readErr, writeErr error) error {
	model.Yield()
	if !model.IsUnknown(p.isTracked) && p.readErr == nil {
		p.readErr, p.writeErr = readErr, writeErr
		model.Cancel(p.done)
	}
	return nil
}

// readAllOfPipe and copyOfPipe stand for ReadAll and Copy where the source is known to be a pipe.
func readAllOfPipe(r *PipeReader) ([]byte, error) {
	for {
		_, err := r.pipe.read(0, true)
		if model.Surely(err == EOF) {
			return model.Unknown(), nil
		}
		if !model.Surely(err == nil) {
			return model.Unknown(), err
		}
	}
}

func copyOfPipe(w Writer, r *PipeReader) (int64, error) {
	model.Escape(w)
	readAllOfPipe(r)
	return model.Unknown(), model.Unknown()
}
