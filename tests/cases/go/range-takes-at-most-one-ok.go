package main

import "fmt"

func lostProperty(found bool) <-chan string {
	box := make(chan string)
	go func() {
		defer close(box)
		if found {
			box <- "umbrella"
		}
	}()
	return box
}

func main() {
	for _, found := range []bool{true, false} {
		item := "nothing"
		for item = range lostProperty(found) {
			break
		}
		fmt.Println("handed back", item)
	}
}
