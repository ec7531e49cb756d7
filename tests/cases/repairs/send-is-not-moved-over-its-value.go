package main

import "fmt"

func main() {
	levels, done := make(chan int), make(chan struct{})
	level := 1
	levels <- level // want no-deadlock `levels <- level`
	level = 2
	go func() {
		defer close(done)
		if got := <-levels; got != 1 {
			panic(fmt.Sprint("got ", got))
		}
	}()
	<-done
	fmt.Println(level)
}
