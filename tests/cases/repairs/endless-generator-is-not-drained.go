package main

import "fmt"

func naturals() <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for n := 0; ; n++ {
			out <- n // want no-leaked-sender `out <- n`
		}
	}()
	return out
}

func main() {
	for n := range naturals() {
		if n > 1 {
			break
		}
		fmt.Println(n)
	}
}
