package main

import "fmt"

func receipt(items []string) <-chan string {
	lines := make(chan string, len(items)+1)
	for _, it := range items {
		lines <- it
	}
	close(lines)
	lines <- "thank you" // want no-send-after-close `lines <- "thank you"`
	return lines
}

func main() {
	for l := range receipt([]string{"soap", "candles"}) {
		fmt.Println(l)
	}
}
