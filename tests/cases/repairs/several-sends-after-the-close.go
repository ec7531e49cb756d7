package main

import "fmt"

func main() {
	notes := make(chan string)
	go func() {
		notes <- "do"
		close(notes)
		notes <- "re" // want no-send-after-close `notes <- "re"`
		notes <- "mi"
	}()
	for note := range notes {
		fmt.Println(note)
	}
}
