package main

import "fmt"

func main() {
	tickets, quit := make(chan int), make(chan struct{})
	issued := 0
	next := func() int {
		issued++
		return issued
	}
	go func() {
		for {
			select {
			case <-quit:
				return
			default:
				tickets <- next() // want no-blocking-default `tickets <- next()`
			}
		}
	}()
	fmt.Println(<-tickets)
	close(quit)
}
