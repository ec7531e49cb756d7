package main

import "testing"

func TestCollect(t *testing.T) {
	names := make(chan string, 2)
	t.Cleanup(func() { close(names) })
	for _, name := range []string{"a", "b"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			names <- name
		})
	}
}
