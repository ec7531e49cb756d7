package main

import "fmt"

func firstRipe(sugar <-chan int) int {
	for brix := range sugar {
		if brix >= 22 {
			return brix
		}
	}
} // want no-missing-return `}`

func main() {
	sugar := make(chan int, 2)
	sugar <- 18
	sugar <- 23
	close(sugar)
	fmt.Println(firstRipe(sugar))
}
