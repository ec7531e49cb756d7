package main

import (
	"fmt"
	"os"
)

func main() {
	names := make(chan string)
	go func() {
		defer close(names)
		for _, arg := range os.Args[1:] {
			names <- arg
		}
	}()
	for name := range names {
		fmt.Println(name)
	}
}
