package main

import "fmt"

func main() {
	t := newTimetable("06:10", "06:40", "07:15")
	count := 0
	for at := range t.departures() {
		count++
		fmt.Println("ferry leaves at", at)
	}
	fmt.Println(count, "sailings today")
}
