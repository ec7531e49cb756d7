package main

import (
	"fmt"
	"os"
)

func lines(path string, out chan<- string) {
	text, err := os.ReadFile(path)
	if err != nil {
		return
	}
	defer close(out)
	out <- string(text)
}

func main() {
	out := make(chan string)
	go lines("no such file", out)
	for line := range out { // want no-unclosed-range `range out`
		fmt.Println(line)
	}
}
