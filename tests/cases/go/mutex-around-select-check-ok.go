package main

import (
	"fmt"
	"sync"
)

var (
	mu     sync.Mutex
	buzzer = make(chan struct{})
)

func buzz(team string, wg *sync.WaitGroup) {
	defer wg.Done()
	mu.Lock()
	defer mu.Unlock()
	select {
	case <-buzzer:
	default:
		fmt.Println(team, "buzzed first")
		close(buzzer)
	}
}

func main() {
	var wg sync.WaitGroup
	for _, team := range []string{"owls", "foxes", "hares"} {
		wg.Add(1)
		go buzz(team, &wg)
	}
	wg.Wait()
}
