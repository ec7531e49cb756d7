package main

import "fmt"

type reading struct{ celsius int }

func next(readings <-chan reading) (reading, error) {
	r := <-readings // want no-unchecked-receive `<-readings`
	fmt.Println("read", r.celsius)
	return r, nil
}

func main() {
	readings := make(chan reading, 1)
	readings <- reading{21}
	close(readings)
	fmt.Println(next(readings))
	fmt.Println(next(readings))
}
