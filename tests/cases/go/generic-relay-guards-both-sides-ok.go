package main

import "fmt"

func until[T any](stop <-chan struct{}, wire <-chan T) <-chan T {
	desk := make(chan T)
	go func() {
		defer close(desk)
		for {
			select {
			case item, ok := <-wire:
				if !ok {
					return
				}
				select {
				case desk <- item:
				case <-stop:
					return
				}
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
	wire := make(chan string, 3)
	wire <- "bridge reopens"
	wire <- "otters return"
	wire <- "rain expected"
	for h := range until(stop, wire) {
		fmt.Println(h)
		if h == "otters return" {
			break
		}
	}
}
