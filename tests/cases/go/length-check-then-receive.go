package main

import (
	"fmt"
	"sync"
	"time"
)

func borrow(who string, ladders <-chan int, wg *sync.WaitGroup) {
	defer wg.Done()
	if len(ladders) > 0 {
		time.Sleep(10 * time.Millisecond)
		fmt.Println(who, "took ladder", <-ladders) // want no-deadlock `<-ladders`
	}
}

func main() {
	ladders := make(chan int, 1)
	ladders <- 7
	var wg sync.WaitGroup
	wg.Add(2)
	go borrow("painter", ladders, &wg)
	go borrow("roofer", ladders, &wg)
	wg.Wait()
}
