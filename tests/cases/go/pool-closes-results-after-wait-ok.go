package main

import (
	"fmt"
	"sync"
)

func press(shirts <-chan string, pressed chan<- string, wg *sync.WaitGroup) {
	defer wg.Done()
	for s := range shirts {
		pressed <- "pressed " + s
	}
}

func main() {
	shirts := make(chan string)
	pressed := make(chan string)
	var wg sync.WaitGroup
	for i := 0; i < 3; i++ {
		wg.Add(1)
		go press(shirts, pressed, &wg)
	}
	go func() {
		defer close(shirts)
		for _, s := range []string{"linen", "oxford", "flannel", "denim"} {
			shirts <- s
		}
	}()
	go func() {
		wg.Wait()
		close(pressed)
	}()
	for p := range pressed {
		fmt.Println(p)
	}
}
