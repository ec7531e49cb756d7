package main

import "fmt"

func countdown(from int, calls chan int) { // want prefer-directional-channel `calls chan int`
	defer close(calls)
	for n := from; n > 0; n-- {
		calls <- n
	}
}

func main() {
	calls := make(chan int)
	go countdown(3, calls)
	for n := range calls {
		fmt.Println(n)
	}
}
