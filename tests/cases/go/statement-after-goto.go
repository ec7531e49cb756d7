package main

import "fmt"

func main() {
	turns := 0
wind:
	turns++
	if turns < 3 {
		goto wind
		fmt.Println("winding again") // want no-unreachable `fmt.Println("winding again")`
	}
	fmt.Println("clock wound after", turns, "turns")
}
