package queue

import (
	"math/rand"
	"regexp"
)

type Book struct {
	regulars *regexp.Regexp
}

// Each guest is sent by exactly one of the two loops, and the buffer holds them all.
func seatAll(guests []string, book *Book, seat func(string)) {
	line := make(chan string, len(guests))
	order := rand.Perm(len(guests))
	for _, i := range order {
		if at := book.regulars.FindStringIndex(guests[i]); at == nil {
			line <- guests[i]
		}
	}
	for _, i := range order {
		if at := book.regulars.FindStringIndex(guests[i]); at != nil {
			line <- guests[i]
		}
	}
	close(line)
	for g := range line {
		seat(g)
	}
}

func Open(list func() []string, book *Book, seat func(string)) {
	guests := list()
	if len(guests) == 0 {
		return
	}
	done := make(chan struct{}, 1)
	go func() {
		seatAll(guests, book, seat)
		done <- struct{}{}
	}()
	<-done
}
