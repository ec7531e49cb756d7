package main

import "fmt"

func stream[T any](items ...T) <-chan T {
	out := make(chan T, len(items))
	defer close(out)
	for _, it := range items {
		out <- it
	}
	return out
}

func main() {
	archers := stream("Ana", "Ben", "Cleo")
	scores := stream(54, 49)
	for name := range archers {
		points, shot := <-scores
		if !shot {
			fmt.Println(name, "has not shot")
			return
		}
		fmt.Println(name, "scored", points)
	}
	if _, extra := <-scores; extra {
		fmt.Println("unclaimed score")
	}
}
