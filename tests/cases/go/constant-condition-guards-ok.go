package main

import "fmt"

const drought = false

func water(beds []string) {
	if drought {
		return
	}
	if false {
		return
	} else if len(beds) == 0 {
		fmt.Println("nothing planted")
	}
	for _, b := range beds {
		if true {
			fmt.Println("watering", b)
		}
	}
}

func main() {
	water([]string{"leeks", "beans"})
}
