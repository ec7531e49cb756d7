//go:build !linux

package main

func init() { close(ready) }
