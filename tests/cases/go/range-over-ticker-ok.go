package main

import (
	"fmt"
	"time"
)

func lighthouse() {
	ticker := time.NewTicker(3 * time.Millisecond)
	defer ticker.Stop()
	for range ticker.C {
		fmt.Println("flash")
	}
}

func main() {
	go lighthouse()
	time.Sleep(10 * time.Millisecond)
	fmt.Println("dawn")
}
