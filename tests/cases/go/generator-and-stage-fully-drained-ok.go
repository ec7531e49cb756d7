package main

import "fmt"

func distances(miles ...float64) <-chan float64 {
	out := make(chan float64)
	go func() {
		defer close(out)
		for _, m := range miles {
			out <- m
		}
	}()
	return out
}

func convert[A, B any](in <-chan A, f func(A) B) <-chan B {
	out := make(chan B)
	go func() {
		for a := range in {
			out <- f(a)
		}
		close(out)
	}()
	return out
}

func main() {
	toKm := func(m float64) string { return fmt.Sprintf("%.1f km", m*1.609) }
	for label := range convert(distances(3, 26.2), toKm) {
		fmt.Println(label)
	}
}
