package main

import (
	"fmt"
	"strings"
)

func longWords(text string) <-chan string {
	words := make(chan string)
	go func() {
		defer close(words)
		for _, w := range strings.Fields(text) {
			if len(w) > 5 {
				words <- w // want no-leaked-sender `words <- w`
			}
		}
	}()
	return words
}

func main() {
	for w := range longWords("the lantern swung above a narrow harbour street") {
		if strings.HasPrefix(w, "l") {
			fmt.Println("found", w)
			break
		}
	}
}
