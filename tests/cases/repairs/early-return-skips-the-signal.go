package main

import (
	"fmt"
	"os"
)

func main() {
	finished := make(chan bool)
	go func() {
		if _, err := os.Stat("no such file"); err != nil {
			return
		}
		fmt.Println("found")
		finished <- true
	}()
	<-finished // want no-deadlock `<-finished`
}
