package main

import "fmt"

const lastOrders = "time, please"

func main() {
	bar := make(chan string)
	go func() {
		bar <- "cider"
		bar <- "stout"
		bar <- lastOrders
	}()
	for order := range bar {
		if order == lastOrders {
			break
		}
		fmt.Println("pouring", order)
	}
}
