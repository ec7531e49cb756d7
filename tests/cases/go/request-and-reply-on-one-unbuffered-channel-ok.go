package main

import "fmt"

func main() {
	line := make(chan int)
	go func() {
		for inches := range line {
			line <- inches * 25
		}
	}()
	for _, inches := range []int{4, 12} {
		line <- inches
		fmt.Println("millimetres:", <-line)
	}
	close(line)
}
