package main

import "fmt"

func main() {
	want := make(chan struct{})
	pancakes := make(chan int)
	go func() {
		made := 0
		for range want {
			made++
			pancakes <- made
		}
	}()
	for i := 0; i < 3; i++ {
		want <- struct{}{}
		fmt.Println("pancake", <-pancakes)
	}
	close(want)
}
