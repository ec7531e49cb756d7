package main

import (
	"fmt"
	"sync"
)

type lookup struct {
	word  string
	reply chan int
}

func scorer(lookups <-chan lookup) {
	for l := range lookups {
		l.reply <- 2 * len(l.word)
	}
}

func main() {
	lookups := make(chan lookup)
	defer close(lookups)
	go scorer(lookups)
	var wg sync.WaitGroup
	for _, word := range []string{"quartz", "jinx"} {
		wg.Add(1)
		go func(word string) {
			defer wg.Done()
			l := lookup{word: word, reply: make(chan int)}
			lookups <- l
			fmt.Println(word, <-l.reply)
		}(word)
	}
	wg.Wait()
}
