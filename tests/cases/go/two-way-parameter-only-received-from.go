package main

import "fmt"

func jarTotal(coins chan int) int { // want prefer-directional-channel `coins chan int`
	total := 0
	for c := range coins {
		total += c
	}
	return total
}

func main() {
	coins := make(chan int, 2)
	coins <- 50
	coins <- 20
	close(coins)
	fmt.Println(jarTotal(coins))
}
