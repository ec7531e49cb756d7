package main

import "sync"

func finish(line chan struct{}, runners *sync.WaitGroup) {
	defer runners.Done()
	close(line) // want no-double-close `close(line)`
}

func main() {
	line := make(chan struct{})
	var runners sync.WaitGroup
	runners.Add(2)
	go finish(line, &runners)
	go finish(line, &runners)
	runners.Wait()
}
