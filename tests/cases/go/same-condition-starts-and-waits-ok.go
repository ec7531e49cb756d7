package main

import "fmt"

func export(album string, async bool) {
	var done chan struct{}
	if async {
		done = make(chan struct{})
		go func() {
			defer close(done)
			fmt.Println("exported", album)
		}()
	} else {
		fmt.Println("exported", album)
	}
	fmt.Println("updating catalogue")
	if async {
		<-done
	}
}

func main() {
	export("spring", true)
	export("autumn", false)
}
