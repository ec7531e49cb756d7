package main

import "fmt"

func arrivals(names ...string) <-chan string {
	out := make(chan string)
	go func() {
		defer close(out)
		for _, n := range names {
			out <- n
		}
	}()
	return out
}

func main() {
	front, side := arrivals("Gus", "Hana"), arrivals("Ivo")
	for front != nil || side != nil {
		select {
		case n, ok := <-front:
			if !ok {
				front = nil
				continue
			}
			fmt.Println(n, "came by the front door")
		case n, ok := <-side:
			if !ok {
				side = nil
				continue
			}
			fmt.Println(n, "came by the side door")
		}
	}
}
