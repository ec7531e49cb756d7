package main

import "fmt"

func press(shirts <-chan string, pressed chan<- string) {
	for s := range shirts {
		pressed <- "pressed " + s
	}
}

func main() {
	shirts := make(chan string)
	pressed := make(chan string)
	for i := 0; i < 3; i++ {
		go press(shirts, pressed)
	}
	go func() {
		defer close(shirts)
		for _, s := range []string{"linen", "oxford", "flannel", "denim"} {
			shirts <- s
		}
	}()
	for p := range pressed { // want no-unclosed-range `range pressed`
		fmt.Println(p)
	}
}
