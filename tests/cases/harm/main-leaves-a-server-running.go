package main

import (
	"fmt"
	"net"
)

func main() {
	addresses := make(chan string)
	go func() { // want no-unjoined-goroutine `func() {`
		fmt.Println("serving on", <-addresses)
		if listener, err := net.Listen("tcp", "127.0.0.1:0"); err == nil {
			listener.Accept()
		}
	}()
	addresses <- "loopback"
}
