package main

import (
	"fmt"
	"time"
)

func main() {
	line := make(chan int, 1)
	served := make(chan struct{})
	go func() {
		defer close(served)
		time.Sleep(10 * time.Millisecond)
		inches := <-line // want no-deadlock `<-line`
		line <- inches * 25
	}()
	line <- 4
	fmt.Println("millimetres:", <-line)
	<-served
}
