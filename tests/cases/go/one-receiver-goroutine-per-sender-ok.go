package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	for _, tower := range []string{"east", "west"} {
		tower := tower
		flag := make(chan string)
		wg.Add(2)
		go func() {
			defer wg.Done()
			flag <- tower + " all clear"
		}()
		go func() {
			defer wg.Done()
			fmt.Println(<-flag)
		}()
	}
	wg.Wait()
}
