package main

import "fmt"

const dice = 5

func roll(faces chan<- int) {
	defer close(faces)
	for i := 0; i < dice; i++ {
		faces <- i%6 + 1
	}
}

func main() {
	faces := make(chan int)
	go roll(faces)
	sum := 0
	for i := 0; i < dice; i++ {
		sum += <-faces
	}
	fmt.Println("total", sum)
}
