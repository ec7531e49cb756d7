package main

import (
	"fmt"
	"time"
)

func main() {
	dry := make(chan struct{})
	time.AfterFunc(10*time.Millisecond, func() { close(dry) })
	for {
		select {
		case <-dry:
			fmt.Println("second coat")
			return
		default:
			time.Sleep(2 * time.Millisecond)
		}
	}
}
