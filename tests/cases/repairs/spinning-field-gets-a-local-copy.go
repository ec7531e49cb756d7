package main

import "fmt"

type mixer struct {
	left, right chan int
}

func (m *mixer) run() {
	for {
		select {
		case l := <-m.left: // want no-unchecked-receive `<-m.left`
			fmt.Println("left", l)
		case r := <-m.right:
			fmt.Println("right", r)
			return
		}
	}
}

func main() {
	m := &mixer{left: make(chan int), right: make(chan int)}
	go func() {
		close(m.left)
		m.right <- 1
	}()
	m.run()
}
