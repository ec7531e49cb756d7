package main

import (
	"fmt"
	"time"
)

func trade() {
	goods := make(chan string)
	money := make(chan int)
	go func() {
		fmt.Println("seller got", <-money) // want no-deadlock `<-money`
		goods <- "bicycle"
	}()
	go func() {
		fmt.Println("buyer got", <-goods)
		money <- 120
	}()
}

func main() {
	trade()
	time.Sleep(20 * time.Millisecond)
	fmt.Println("market closed")
}
