package main

import (
	"fmt"
	"sync"
)

func quotes(shops ...string) <-chan string {
	all := make(chan string)
	var wg sync.WaitGroup
	for _, s := range shops {
		wg.Add(1)
		go func() {
			all <- s // want no-leaked-sender `all <- s`
			wg.Done()
		}()
	}
	go func() {
		wg.Wait()
		close(all)
	}()
	return all
}

func main() {
	fmt.Println(<-quotes("north", "south"))
}
