package main

import (
	"fmt"
	"sync"
)

func main() {
	var crew sync.WaitGroup
	finds := make(chan string)
	for _, trench := range []string{"north", "south"} {
		crew.Add(1)
		go func() {
			defer crew.Done()
			finds <- "shard in " + trench
		}()
	}
	for find := range finds { // want no-unclosed-range `range finds`
		fmt.Println(find)
	}
}
