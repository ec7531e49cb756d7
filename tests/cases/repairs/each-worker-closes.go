package main

import "fmt"

func main() {
	weights := make(chan int)
	for scale := 0; scale < 2; scale++ {
		go func(scale int) {
			defer close(weights) // want no-double-close `close(weights)`
			weights <- 10 * scale
		}(scale)
	}
	for w := range weights {
		fmt.Println(w)
	}
}
