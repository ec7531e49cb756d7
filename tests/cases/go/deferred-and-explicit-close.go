package main

import "fmt"

func listSeats(free []string) <-chan string {
	seats := make(chan string, len(free))
	defer close(seats) // want no-double-close `close(seats)`
	if len(free) == 0 {
		close(seats)
		return seats
	}
	for _, s := range free {
		seats <- s
	}
	return seats
}

func main() {
	for _, row := range [][]string{{"4A", "4C"}, {}} {
		for s := range listSeats(row) {
			fmt.Println("free:", s)
		}
	}
}
