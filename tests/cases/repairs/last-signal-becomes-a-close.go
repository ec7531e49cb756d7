package main

import "fmt"

func list(done <-chan struct{}) <-chan string {
	names := make(chan string)
	go func() {
		defer close(names)
		for _, name := range []string{"ash", "elm"} {
			select {
			case names <- name:
			case <-done:
				return
			}
		}
	}()
	return names
}

func main() {
	done := make(chan struct{})
	for name := range list(done) {
		fmt.Println(name)
	}
	done <- struct{}{} // want no-deadlock `done <- struct{}{}`
}
