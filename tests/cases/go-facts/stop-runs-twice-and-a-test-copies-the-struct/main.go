package main

import "fmt"

type outbox struct {
	letters chan string
}

func (o *outbox) post(letter string) {
	o.letters <- letter
}

func (o *outbox) stop() {
	close(o.letters) // want no-double-close `close(o.letters)`
}

func main() {
	o := &outbox{letters: make(chan string, 1)}
	o.stop()
	o.stop()
	fmt.Println("stopped")
}
