package main

import (
	"fmt"
	"sync"
	"time"
)

var (
	bids   = make(chan int, 4)
	hammer = make(chan struct{})
)

func endAuction() { close(hammer) } // want no-double-close `close(hammer)`

func clerk(wg *sync.WaitGroup) {
	defer wg.Done()
	for {
		select {
		case bid := <-bids:
			if bid >= 900 {
				endAuction()
			}
		case <-hammer:
			return
		}
	}
}

func main() {
	var wg sync.WaitGroup
	wg.Add(2)
	go clerk(&wg)
	go clerk(&wg)
	bids <- 300
	bids <- 950
	time.Sleep(20 * time.Millisecond)
	endAuction()
	wg.Wait()
	fmt.Println("lot sold")
}
