package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	votes := make(chan int, 3)
	for ward := 0; ward < 3; ward++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			votes <- ward
		}()
	}
	wg.Wait()
	for vote := range votes { // want no-unclosed-range `range votes`
		fmt.Println(vote)
	}
	close(votes)
}
