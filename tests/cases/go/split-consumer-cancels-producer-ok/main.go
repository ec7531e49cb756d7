package main

import "fmt"

func firstFault(track []int) (int, bool) {
	faults := make(chan int)
	done := make(chan struct{})
	defer close(done)
	go inspect(track, faults, done)
	for km := range faults {
		return km, true
	}
	return 0, false
}

func main() {
	fmt.Println(firstFault([]int{1435, 1450, 1435, 1410, 1460}))
}
