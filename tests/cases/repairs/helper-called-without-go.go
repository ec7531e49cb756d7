package main

import "fmt"

func answer(replies chan<- int) {
	replies <- 42 // want no-deadlock `replies <- 42`
}

func main() {
	replies := make(chan int)
	answer(replies)
	fmt.Println(<-replies)
}
