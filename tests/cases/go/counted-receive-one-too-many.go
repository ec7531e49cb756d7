package main

import "fmt"

func main() {
	const ovens = 3
	pizzas := make(chan int)
	for i := 0; i < ovens; i++ {
		go func(oven int) {
			pizzas <- oven
		}(i)
	}
	for i := 0; i <= ovens; i++ {
		fmt.Println("pizza from oven", <-pizzas) // want no-deadlock `<-pizzas`
	}
}
