package main

import "fmt"

type step struct {
	move string
	next *step
}

func dance(s *step, moves chan<- string) {
	defer close(moves)
	var follow func(*step)
	follow = func(s *step) {
		if s != nil {
			moves <- s.move // want no-leaked-sender `moves <- s.move`
			follow(s.next)
		}
	}
	follow(s)
}

func performs(s *step, script []string) bool {
	moves := make(chan string)
	go dance(s, moves)
	n := 0
	for m := range moves {
		if n == len(script) || m != script[n] {
			return false
		}
		n++
	}
	return n == len(script)
}

func main() {
	routine := &step{"slide", &step{"spin", &step{"bow", nil}}}
	fmt.Println(performs(routine, []string{"hop", "spin", "bow"}))
}
