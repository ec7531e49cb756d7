// Package io holds the helpers that call their arguments and keep nothing, so that a Read that blocks is seen.
package io

import "chanlint/model"

type Reader interface {
	Read(p []byte) (int, error)
}

type Writer interface {
	Write(p []byte) (int, error)
}

func ReadFull(r Reader, p []byte) (int, error)           { return r.Read(p) }
func ReadAtLeast(r Reader, p []byte, _ int) (int, error) { return r.Read(p) }
func WriteString(w Writer, _ string) (int, error)        { return w.Write(model.Unknown()) }
