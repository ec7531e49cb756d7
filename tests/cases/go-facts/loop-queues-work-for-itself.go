package main

import "fmt"

type monitor struct {
	found chan string
	ticks chan string
}

func (m *monitor) run() {
	for {
		select {
		case topic, ok := <-m.ticks:
			if !ok {
				return
			}
			m.found <- topic // want no-leaked-sender `m.found <- topic`
		case topic := <-m.found:
			fmt.Println(topic)
		}
	}
}

func main() {
	m := &monitor{found: make(chan string, 1), ticks: make(chan string, 2)}
	m.ticks <- "a"
	m.ticks <- "b"
	close(m.ticks)
	go m.run()
	select {}
}
