package main

import "fmt"

func ask(mirror string, replies chan<- string) {
	replies <- mirror // want no-leaked-sender `replies <- mirror`
}

func Fastest(origin string, mirrors []string) string {
	replies := make(chan string)
	go ask(origin, replies)
	for _, mirror := range mirrors {
		go ask(mirror, replies)
	}
	return <-replies
}

func main() {
	fmt.Println(Fastest("home", []string{"a", "b", "c", "d", "e"}))
}
