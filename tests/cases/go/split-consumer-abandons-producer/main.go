package main

import "fmt"

func firstFault(track []int) (int, bool) {
	faults := make(chan int)
	go inspect(track, faults)
	for km := range faults {
		return km, true
	}
	return 0, false
}

func main() {
	fmt.Println(firstFault([]int{1435, 1450, 1435, 1410, 1460}))
}
