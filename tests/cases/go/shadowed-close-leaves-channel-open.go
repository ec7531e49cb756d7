package main

import "fmt"

func announce(stops []string) <-chan string {
	calls := make(chan string)
	close := func(c chan<- string) {
		c <- "doors closing"
	}
	go func() {
		for _, s := range stops {
			calls <- "next stop " + s
		}
		close(calls)
	}()
	return calls
}

func main() {
	for call := range announce([]string{"Harbour", "Museum"}) { // want no-unclosed-range `range announce([]string{"Harbour", "Museum"})`
		fmt.Println(call)
	}
}
