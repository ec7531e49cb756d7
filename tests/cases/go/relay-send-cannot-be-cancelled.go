package main

import "fmt"

func relay(stop <-chan struct{}, wire <-chan string) <-chan string {
	desk := make(chan string)
	go func() {
		defer close(desk)
		for {
			select {
			case headline, ok := <-wire:
				if !ok {
					return
				}
				desk <- headline // want no-uncancellable-send `desk <- headline`
			case <-stop:
				return
			}
		}
	}()
	return desk
}

func main() {
	stop := make(chan struct{})
	defer close(stop)
	wire := make(chan string, 2)
	wire <- "bridge reopens"
	wire <- "otters return"
	close(wire)
	for h := range relay(stop, wire) {
		fmt.Println(h)
	}
}
