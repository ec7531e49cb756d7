package main

import "fmt"

type journal struct {
	lines   chan string
	quit    chan struct{}
	stopped chan struct{}
}

func (j *journal) loop() {
	defer close(j.stopped)
	for {
		select {
		case line := <-j.lines:
			fmt.Println(line)
		case <-j.quit:
			return
		}
	}
}

func (j *journal) note(line string) {
	j.lines <- line // want no-deadlock `j.lines <- line`
}

func main() {
	j := &journal{lines: make(chan string), quit: make(chan struct{}), stopped: make(chan struct{})}
	go j.loop()
	go func() { close(j.quit) }()
	j.note("opened")
	<-j.stopped
}
