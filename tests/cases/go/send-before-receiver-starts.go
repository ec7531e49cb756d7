package main

import "fmt"

func main() {
	baton := make(chan string)
	finished := make(chan struct{})
	baton <- "red baton" // want no-deadlock `baton <- "red baton"`
	go func() {
		defer close(finished)
		fmt.Println("second leg carries the", <-baton)
	}()
	<-finished
}
