package main

import "fmt"

func socks(n int) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for size := 40; size < 40+n; size++ {
			out <- size
		}
	}()
	return out
}

func main() {
	left, right := socks(3), socks(2)
	moreLeft, moreRight := true, true
	for moreLeft || moreRight {
		var l, r int
		l, moreLeft = <-left
		r, moreRight = <-right
		if moreLeft && moreRight {
			fmt.Println("pair", l, r)
		} else if moreLeft != moreRight {
			fmt.Println("odd sock")
		}
	}
}
