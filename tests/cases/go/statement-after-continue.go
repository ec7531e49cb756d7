package main

import "fmt"

func main() {
	eggs := make(chan int, 3)
	eggs <- 61
	eggs <- 38
	eggs <- 55
	close(eggs)
	small := 0
	for grams := range eggs {
		if grams < 45 {
			continue
			small++ // want no-unreachable `small++`
		}
		fmt.Println("boxed", grams)
	}
	fmt.Println("too small:", small)
}
