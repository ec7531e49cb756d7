package main

import (
	"fmt"
	"time"
)

func main() {
	passports := make(chan string)
	go func() { // want no-unjoined-goroutine `func() {`
		holder, ok := <-passports
		if !ok {
			return
		}
		time.Sleep(5 * time.Millisecond)
		fmt.Println("stamped", holder)
	}()
	passports <- "R. Okafor"
}
