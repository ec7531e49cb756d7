package main

import "fmt"

func sieve(in []int, out chan<- int) {
	defer close(out)
	for _, n := range in {
		if n < 0 {
			fmt.Println("negative")
			close(out)
		}
		out <- n // want no-send-after-close `out <- n`
	}
}

func main() {
	out := make(chan int)
	go sieve([]int{1, -1, 2}, out)
	for n := range out {
		fmt.Println(n)
	}
}
