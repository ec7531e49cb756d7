package main

import "fmt"

type shelf struct {
	books, room int
}

func (s *shelf) place() bool {
	if s.books < s.room {
		return true
		s.books++ // want no-unreachable `s.books++`
	}
	return false
}

func main() {
	s := &shelf{room: 2}
	fmt.Println(s.place(), s.books)
}
