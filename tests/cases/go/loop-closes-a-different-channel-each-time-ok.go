package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	var pagers []chan string
	for ward := 1; ward <= 3; ward++ {
		pager := make(chan string)
		pagers = append(pagers, pager)
		wg.Add(1)
		go func(ward int) {
			defer wg.Done()
			for msg := range pager {
				fmt.Println("ward", ward, msg)
			}
		}(ward)
	}
	for _, pager := range pagers {
		pager <- "shift change"
		close(pager)
	}
	wg.Wait()
}
