package main

import (
	"fmt"
	locks "sync"
)

var printing locks.Mutex

func main() {
	ready := make(chan struct{})
	for _, load := range []int{7, 9, 11} {
		if load > 8 {
			close(ready) // tell the crane // want no-double-close `close(ready)`
		}
	}
	<-ready
	printing.Lock()
	defer printing.Unlock()
	fmt.Println("lifting")
}
