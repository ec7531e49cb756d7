package main

import "fmt"

func main() {
	alarm := make(chan struct{})
	for _, celsius := range []int{3, 4, 9, 5, 11} {
		if celsius > 8 {
			close(alarm) // want no-double-close `close(alarm)`
		}
	}
	select {
	case <-alarm:
		fmt.Println("fridge too warm")
	default:
		fmt.Println("fridge fine")
	}
}
