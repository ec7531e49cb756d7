package main

import (
	"fmt"
	"time"
)

func handOver(parcel string, hatch chan<- string) {
	for {
		select { // want no-busy-wait `select`
		case hatch <- parcel:
			return
		default:
			continue
		}
	}
}

func main() {
	hatch := make(chan string)
	signed := make(chan struct{})
	go func() {
		defer close(signed)
		time.Sleep(200 * time.Millisecond)
		fmt.Println("signed for", <-hatch)
	}()
	handOver("skates", hatch)
	<-signed
}
