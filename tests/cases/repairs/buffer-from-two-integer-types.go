package main

import "fmt"

func first(rows uint8, columns int32) string {
	cells := make(chan string)
	for r := range rows {
		for c := range columns {
			go func() { cells <- fmt.Sprint(r, c) }() // want no-leaked-sender `cells <- fmt.Sprint(r, c)`
		}
	}
	if rows == 0 || columns <= 0 {
		return ""
	}
	return <-cells
}

func main() {
	fmt.Println(first(2, 2) != "", first(2, -1))
}
