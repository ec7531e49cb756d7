package main

import (
	"fmt"
	"strconv"
)

func parseWeights(fields []string, grams chan<- int) {
	for _, f := range fields {
		g, err := strconv.Atoi(f)
		if err != nil {
			fmt.Println("bad weight:", f)
			return
		}
		grams <- g
	}
	close(grams)
}

func main() {
	grams := make(chan int)
	go parseWeights([]string{"250", "900", "heavy", "40"}, grams)
	total := 0
	for g := range grams { // want no-unclosed-range `range grams`
		total += g
	}
	fmt.Println("parcel weight:", total)
}
