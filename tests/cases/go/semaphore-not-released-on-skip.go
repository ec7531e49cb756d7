package main

import (
	"fmt"
	"sync"
)

func main() {
	bays := make(chan struct{}, 2)
	var wg sync.WaitGroup
	for _, tonnes := range []int{0, 0, 14, 9} {
		bays <- struct{}{} // want no-deadlock `bays <- struct{}{}`
		wg.Add(1)
		go func(tonnes int) {
			defer wg.Done()
			if tonnes == 0 {
				return
			}
			fmt.Println("unloaded", tonnes)
			<-bays
		}(tonnes)
	}
	wg.Wait()
}
