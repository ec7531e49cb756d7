package main

import "fmt"

func bakeAll(ovens int) {
	pizzas := make(chan int)
	for i := 0; i < ovens; i++ {
		go func(oven int) {
			pizzas <- oven
		}(i)
	}
	for i := 0; i < ovens; i++ {
		fmt.Println("pizza from oven", <-pizzas)
	}
}

func main() {
	bakeAll(3)
}
