package main

import "fmt"

func main() {
	calls := make(chan string, 3)
	{
		close := func(c chan<- string) { c <- "doors closing" }
		close(calls)
		close(calls)
	}
	calls <- "departing"
	close(calls)
	for call := range calls {
		fmt.Println(call)
	}
}
