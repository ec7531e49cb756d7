package main

import (
	"fmt"
	"time"
)

func main() {
	orders := make(chan string, 2)
	orders <- "tea"
	orders <- "toast"
	select {
	case <-orders: // want no-dropped-receive `<-orders`
		fmt.Println("order up")
		if order, ok := <-orders; ok {
			fmt.Println(order)
		}
	case <-time.After(time.Second):
	}
}
