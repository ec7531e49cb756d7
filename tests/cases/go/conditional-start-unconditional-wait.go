package main

import "fmt"

func export(album string, async bool) {
	done := make(chan struct{})
	if async {
		go func() {
			defer close(done)
			fmt.Println("exported", album)
		}()
	} else {
		fmt.Println("exported", album)
	}
	<-done // want no-deadlock `<-done`
}

func main() {
	export("spring", true)
	export("autumn", false)
}
