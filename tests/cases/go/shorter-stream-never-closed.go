package main

import "fmt"

func main() {
	coats := make(chan string, 3)
	coats <- "parka"
	coats <- "trench"
	coats <- "cape"
	close(coats)

	hooks := make(chan int)
	go func() {
		hooks <- 11
		hooks <- 12
	}()

	for c := range coats {
		fmt.Println(c, "on hook", <-hooks) // want no-deadlock `<-hooks`
	}
}
