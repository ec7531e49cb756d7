package main

import "fmt"

type entry struct {
	text  string
	filed chan struct{}
}

var logbook = make(chan entry)

func init() {
	go func() {
		for e := range logbook {
			fmt.Println("logbook:", e.text)
			close(e.filed)
		}
	}()
}

func record(text string) {
	e := entry{text: text, filed: make(chan struct{})}
	logbook <- e
	<-e.filed
}

func main() {
	record("left port")
	record("sighted land")
}
