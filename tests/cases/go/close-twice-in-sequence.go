package main

import "fmt"

func main() {
	curtain := make(chan struct{})
	seated := make(chan struct{})
	go func() {
		<-curtain
		fmt.Println("act one")
		close(seated)
	}()
	close(curtain)
	<-seated
	fmt.Println("applause")
	close(curtain) // want no-double-close `close(curtain)`
}
