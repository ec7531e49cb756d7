package main

import "fmt"

func water(beds []string, raining bool) {
	if raining {
		return
	} else {
		fmt.Println("opening the tap")
		return
	}
	for _, b := range beds { // want no-unreachable `for _, b := range beds {`
		fmt.Println("watering", b)
	}
}

func main() {
	water([]string{"leeks", "beans"}, false)
}
