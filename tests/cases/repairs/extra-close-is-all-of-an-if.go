package main

import "fmt"

func offer(sizes []int) <-chan int {
	out := make(chan int, len(sizes))
	defer close(out) // want no-double-close `close(out)`
	for _, size := range sizes {
		out <- size
	}

	if len(sizes) == 0 {
		close(out)
	}

	return out
}

func main() {
	for size := range offer(nil) {
		fmt.Println(size)
	}
}
