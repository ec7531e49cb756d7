package main

import (
	"fmt"
	"os"
)

func main() {
	names := make(chan string)
	go func() {
		for _, arg := range os.Args[1:] {
			names <- arg
		}
	}()
	for name := range names { // want no-unclosed-range `range names`
		fmt.Println(name)
	}
}
