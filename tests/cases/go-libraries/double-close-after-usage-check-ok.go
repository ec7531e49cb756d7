package main

import (
	"fmt"
	"os"
)

func main() {
	if len(os.Args) > 2 {
		fmt.Println("usage: count [name]")
		return
	}
	out := make(chan int)
	go func() {
		out <- 1
		close(out)
	}()
	for n := range out {
		fmt.Println(n)
	}
}
