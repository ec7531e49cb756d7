package main

import (
	"fmt"
	"sync"
	"time"
)

func main() {
	hives := []string{"north", "south", "orchard"}
	jars := make(chan string, len(hives))
	var wg sync.WaitGroup
	for _, h := range hives {
		wg.Add(1)
		go func(h string) {
			defer wg.Done()
			time.Sleep(10 * time.Millisecond)
			jars <- h + " honey" // want no-send-after-close `jars <- h + " honey"`
		}(h)
	}
	close(jars)
	wg.Wait()
	fmt.Println("harvest over")
}
