package main

import "fmt"

type hub struct {
	events chan string
	quit   chan struct{}
}

func (h *hub) loop() {
	for {
		select {
		case event, ok := <-h.events: // want no-unchecked-receive `<-h.events`
			if ok {
				fmt.Println(event)
			}
		case <-h.quit:
			return
		}
	}
}

func (h *hub) publish(event string) {
	select {
	case h.events <- event: // want no-send-after-close `h.events <- event`
	case <-h.quit:
	}
}

func (h *hub) shutdown() {
	close(h.quit)
	close(h.events)
}

func main() {
	h := &hub{events: make(chan string), quit: make(chan struct{})}
	go h.loop()
	go h.publish("joined")
	h.shutdown()
}
