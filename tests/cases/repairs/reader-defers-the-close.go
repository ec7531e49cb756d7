package main

import "fmt"

func main() {
	tolls := make(chan int)
	defer close(tolls)
	go func() {
		tolls <- 3
		tolls <- 5
	}()
	for toll := range tolls { // want no-unclosed-range `range tolls`
		fmt.Println(toll)
	}
}
