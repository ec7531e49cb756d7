package main

import (
	"fmt"
	"sync"
)

func dispense(tickets chan<- int, wg *sync.WaitGroup) {
	defer wg.Done()
	for n := 100; n < 200; n++ {
		tickets <- n
	}
}

func main() {
	var wg sync.WaitGroup
	tickets := make(chan int)
	wg.Add(1)
	go dispense(tickets, &wg)
	for n := range tickets {
		fmt.Println("now serving", n)
		if n == 103 {
			close(tickets) // want no-receiver-close `close(tickets)`
			break
		}
	}
	wg.Wait()
}
