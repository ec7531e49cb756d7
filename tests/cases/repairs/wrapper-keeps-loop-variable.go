package main

import "fmt"

func countdown(n int, out chan<- int) {
	if n > 0 {
		out <- n
		countdown(n-1, out)
	}
}

func main() {
	for _, from := range []int{2, 3} {
		out := make(chan int)
		// One launch at a time.
		go countdown(from, out) // runs until zero
		for n := range out { // want no-unclosed-range `range out`
			fmt.Println(n)
		}
	}
}
