package main

import (
	"fmt"
	"time"
)

func main() {
	bell := make(chan struct{}, 1)
	hatch := make(chan string, 1)
	go func() {
		bell <- struct{}{}
		hatch <- "risotto"
	}()
	select {
	case <-bell:
		fmt.Println("collecting", <-hatch)
	case <-time.After(time.Second):
		fmt.Println("kitchen is slow")
	}
}
