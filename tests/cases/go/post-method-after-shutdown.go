package main

import "fmt"

type mailbox struct {
	letters chan string
}

func newMailbox() *mailbox { return &mailbox{letters: make(chan string, 4)} }

func (m *mailbox) post(letter string) bool {
	select {
	case m.letters <- letter: // want no-send-after-close `m.letters <- letter`
		return true
	default:
		return false
	}
}

func (m *mailbox) seal() { close(m.letters) }

func main() {
	m := newMailbox()
	m.post("invoice")
	m.seal()
	m.post("postcard")
	for l := range m.letters {
		fmt.Println("collected", l)
	}
}
