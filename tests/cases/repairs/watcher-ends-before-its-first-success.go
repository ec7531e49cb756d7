package main

import (
	"fmt"
	"os"
)

func watch(paths []string, ready chan struct{}) {
	for _, path := range paths {
		if _, err := os.Stat(path); err == nil && ready != nil {
			close(ready)
			ready = nil
		}
	}
}

func main() {
	ready := make(chan struct{})
	go watch([]string{"/no/such/file"}, ready)
	<-ready // want no-deadlock `<-ready`
	fmt.Println("ready")
}
