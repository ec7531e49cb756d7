package main

import "fmt"

func share(slices, guests int) int {
	if guests == 0 {
		panic("nobody came")
		fmt.Println("keeping the cake") // want no-unreachable `fmt.Println("keeping the cake")`
	}
	return slices / guests
}

func main() {
	fmt.Println(share(12, 4))
	fmt.Println(share(12, 3))
}
