package main

import "fmt"

func deal(cards []string) <-chan string {
	hand := make(chan string)
	go func() {
		defer close(hand)
		for _, c := range cards {
			hand <- c
		}
	}()
	return hand
}

func hasAce(cards []string) bool {
	hand := deal(cards)
	defer func() {
		for range hand {
		}
	}()
	for c := range hand {
		if c == "ace" {
			return true
		}
	}
	return false
}

func main() {
	fmt.Println(hasAce([]string{"nine", "ace", "jack", "two"}))
}
