package main

import "fmt"

func convert[A, B any](in <-chan A, f func(A) B) <-chan B {
	out := make(chan B)
	go func() {
		for a := range in {
			out <- f(a)
		}
	}()
	return out
}

func main() {
	miles := make(chan float64, 2)
	miles <- 3
	miles <- 26.2
	close(miles)
	toKm := func(m float64) string { return fmt.Sprintf("%.1f km", m*1.609) }
	for label := range convert(miles, toKm) { // want no-unclosed-range `range convert(miles, toKm)`
		fmt.Println(label)
	}
}
