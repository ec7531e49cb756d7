package main

import (
	"fmt"
	"runtime"
)

type step struct {
	move string
	next *step
}

func dance(s *step, moves chan<- string, leave <-chan struct{}) {
	defer close(moves)
	var follow func(*step)
	follow = func(s *step) {
		if s == nil {
			return
		}
		select {
		case <-leave:
			runtime.Goexit()
		case moves <- s.move:
		}
		follow(s.next)
	}
	follow(s)
}

func performs(s *step, script []string) bool {
	moves := make(chan string)
	leave := make(chan struct{})
	defer close(leave)
	go dance(s, moves, leave)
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
