package main

import (
	"fmt"
	"time"
)

func serials(done <-chan struct{}) <-chan string {
	out := make(chan string)
	go func() {
		defer close(out)
		for n := 1; ; n++ {
			select {
			case <-done:
				return
			default:
				out <- fmt.Sprintf("SN-%04d", n) // want no-blocking-default `out <- fmt.Sprintf("SN-%04d", n)`
			}
		}
	}()
	return out
}

func main() {
	done := make(chan struct{})
	defer close(done)
	for s := range serials(done) {
		fmt.Println("engraving", s)
		time.Sleep(time.Millisecond)
		if s == "SN-0003" {
			break
		}
	}
}
