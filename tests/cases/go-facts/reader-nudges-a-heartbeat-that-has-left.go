package link

import "bufio"

type Link struct {
	heard chan int
	quit  chan struct{}
}

func Open(input *bufio.Reader) *Link {
	l := &Link{heard: make(chan int, 1), quit: make(chan struct{})}
	go l.heartbeat()
	go l.read(input)
	return l
}

func (l *Link) read(input *bufio.Reader) {
	for {
		line, err := input.ReadString('\n')
		if err != nil {
			return
		}
		l.heard <- len(line) // want no-leaked-sender `l.heard <- len(line)`
	}
}

func (l *Link) heartbeat() {
	for {
		select {
		case size := <-l.heard:
			println(size)
		case <-l.quit:
			return
		}
	}
}

func (l *Link) Close() {
	close(l.quit)
}
