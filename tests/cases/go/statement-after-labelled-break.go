package main

import "fmt"

func main() {
	aisles := [][]string{{"rice", "oats"}, {"tea", "cocoa"}}
search:
	for i, aisle := range aisles {
		for _, item := range aisle {
			if item == "tea" {
				break search
				fmt.Println("tea is in aisle", i) // want no-unreachable `fmt.Println("tea is in aisle", i)`
			}
		}
	}
	fmt.Println("to the till")
}
