package main

import (
	"fmt"
	"sync"
)

func empty(bin <-chan string, wg *sync.WaitGroup) {
	defer wg.Done()
	for {
		select {
		case item := <-bin:
			fmt.Println("recycled", item)
		default:
			return
		}
	}
}

func main() {
	var wg sync.WaitGroup
	bin := make(chan string, 2)
	for _, item := range []string{"can", "jar", "box", "lid", "tub"} {
		select {
		case bin <- item:
		default:
			fmt.Println("bin full, kept the", item)
			wg.Add(1)
			go empty(bin, &wg)
		}
	}
	wg.Wait()
}
