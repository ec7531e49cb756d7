package main

import (
	"fmt"
	"time"
)

func main() {
	byPost := make(chan string, 1)
	go func() {
		byPost <- "offer accepted"
	}()
	select {
	case <-byPost: // want no-dropped-receive `<-byPost`
		fmt.Println("the letter says:", <-byPost)
	case <-time.After(time.Second):
		fmt.Println("no news")
	}
}
