package main

import (
	"fmt"
	"sync"
)

func fired(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func buzz(team string, buzzer chan struct{}, wg *sync.WaitGroup) {
	defer wg.Done()
	if !fired(buzzer) {
		fmt.Println(team, "buzzed first")
		close(buzzer) // want no-double-close `close(buzzer)`
	}
}

func main() {
	for question := 0; question < 5000; question++ {
		buzzer := make(chan struct{})
		var wg sync.WaitGroup
		wg.Add(2)
		go buzz("owls", buzzer, &wg)
		go buzz("foxes", buzzer, &wg)
		wg.Wait()
	}
}
