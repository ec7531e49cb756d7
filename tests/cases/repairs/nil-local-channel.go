package main

import "fmt"

func main() {
	var total chan int
	go func() {
		total <- 42 // want no-deadlock `total <- 42`
	}()
	fmt.Println(<-total)
}
