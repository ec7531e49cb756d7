package main

import (
	"fmt"
	"sync"
)

func main() {
	orders := make(chan int)
	var cooks sync.WaitGroup
	func() {
		defer cooks.Wait()
		defer close(orders)
		orders <- 1 // want no-deadlock `orders <- 1`
	}()
	cooks.Add(1)
	go func() {
		defer cooks.Done()
		for order := range orders {
			fmt.Println(order)
		}
	}()
}
