package main

import (
	"fmt"
	"sync"
	"time"
)

func develop(roll string, prints chan<- string, wg *sync.WaitGroup) {
	defer wg.Done()
	time.Sleep(10 * time.Millisecond)
	prints <- roll // want no-leaked-sender `prints <- roll`
}

func main() {
	var wg sync.WaitGroup
	prints := make(chan string)
	wg.Add(1)
	go develop("holiday", prints, &wg)
	select {
	case p := <-prints:
		fmt.Println("ready:", p)
	default:
		fmt.Println("come back later")
	}
	wg.Wait()
}
