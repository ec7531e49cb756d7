package client

import (
	"errors"
	"time"
)

type Conn interface{ Request(reply func(string)) }

func Ask(conn Conn) (string, error) {
	answer := make(chan string)
	conn.Request(func(text string) { answer <- text }) // want no-leaked-sender `answer <- text`
	select {
	case text := <-answer:
		return text, nil
	case <-time.After(time.Second):
		return "", errors.New("no answer")
	}
}
