package main

import "fmt"

func main() {
	alarm := make(chan struct{})
	raise := func() {
		select {
		case <-alarm:
			fmt.Println("alarm already ringing")
		default:
			close(alarm)
		}
	}
	for _, celsius := range []int{3, 9, 5, 11} {
		if celsius > 8 {
			raise()
		}
	}
}
