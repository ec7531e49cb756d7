package main

import (
	"fmt"
	"sync"
)

func main() {
	passports := make(chan string)
	var desk sync.WaitGroup
	desk.Add(1)
	go func() {
		defer desk.Done()
		fmt.Println("stamped", <-passports)
	}()
	passports <- "R. Okafor"
	desk.Wait()
}
