package main

import (
	"fmt"
	"time"
)

func main() {
	dry := make(chan struct{})
	go func() {
		time.Sleep(200 * time.Millisecond)
		close(dry)
	}()
	for {
		select { // want no-busy-wait `select`
		case <-dry:
			fmt.Println("second coat")
			return
		default:
		}
	}
}
