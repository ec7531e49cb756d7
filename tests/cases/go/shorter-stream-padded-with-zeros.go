package main

import "fmt"

func stream[T any](items ...T) <-chan T {
	out := make(chan T)
	go func() {
		defer close(out)
		for _, it := range items {
			out <- it
		}
	}()
	return out
}

func main() {
	archers := stream("Ana", "Ben", "Cleo")
	scores := stream(54, 49)
	for name := range archers {
		fmt.Println(name, "scored", <-scores) // want no-unchecked-receive `<-scores`
	}
}
