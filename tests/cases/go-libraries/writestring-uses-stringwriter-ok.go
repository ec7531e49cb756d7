package main

import (
	"fmt"
	"io"
)

type sink struct{ lines chan string }

func (s sink) Write(p []byte) (int, error) { return len(p), nil }
func (s sink) WriteString(text string) (int, error) {
	s.lines <- text
	return len(text), nil
}

func main() {
	s := sink{make(chan string, 1)}
	io.WriteString(s, "hello")
	fmt.Println(<-s.lines)
}
