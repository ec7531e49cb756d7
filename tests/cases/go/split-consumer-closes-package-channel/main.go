package main

import (
	"fmt"
	"sync"
)

var (
	bottles = make(chan int)
	line    sync.WaitGroup
)

func main() {
	line.Add(1)
	go fill(24)
	packed := pack(6)
	line.Wait()
	fmt.Println("packed", packed)
}
