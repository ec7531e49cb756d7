package main

import (
	"fmt"
	"sync"
)

func main() {
	names := make(chan string)
	var wg sync.WaitGroup
	total := 0
	wg.Add(1)
	go func() {
		defer wg.Done()
		names <- "oak" // want no-deadlock `names <- "oak"`
		total = 1
	}()
	wg.Wait()
	close(names)
	for name := range names {
		fmt.Println(name, "of", total)
	}
}
