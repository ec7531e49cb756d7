package main

import "fmt"

var inbox chan string // filled by main

func main() {
	go func() {
		defer close(inbox)
		inbox <- "hello" // want no-deadlock `inbox <- "hello"`
	}()
	for letter := range inbox {
		fmt.Println(letter)
	}
}
