package main

import "fmt"

func main() {
	trend := func(before, after int) string {
		if after > before {
			return "rising"
		} else if after < before {
			return "falling"
		} else if after == before {
			return "steady"
		}
	} // want no-missing-return `}`
	fmt.Println(trend(1009, 1013))
}
