package main

import "fmt"

func spell(word string, letters chan<- rune) {
	for _, r := range word {
		letters <- r
	}
}

func both() {
	letters := make(chan rune, 4)
	spell("ab", letters)
	spell("cd", letters)
	close(letters)
	for r := range letters {
		fmt.Println(string(r))
	}
}

func main() {
	both()
	letters := make(chan rune)
	go spell("xyz", letters)
	for r := range letters { // want no-unclosed-range `range letters`
		fmt.Println(string(r))
	}
}
