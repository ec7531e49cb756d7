package main

import "fmt"

func serials(done <-chan struct{}) <-chan string {
	out := make(chan string)
	go func() {
		defer close(out)
		for n := 1; ; n++ {
			select {
			case out <- fmt.Sprintf("SN-%04d", n):
			case <-done:
				return
			}
		}
	}()
	return out
}

func main() {
	done := make(chan struct{})
	labels := serials(done)
	for i := 0; i < 3; i++ {
		fmt.Println("engraving", <-labels)
	}
	close(done)
}
