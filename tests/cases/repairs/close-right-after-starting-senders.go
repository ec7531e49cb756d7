package main

import "fmt"

func square(n int, out chan<- int) {
	out <- n * n
}

func main() {
	out := make(chan int)
	for n := 1; n <= 3; n++ {
		go square(n, out)
	}
	close(out) // want no-receiver-close `close(out)`
	for sq := range out {
		fmt.Println(sq)
	}
}
