package main

import (
	"fmt"
	"time"
)

// With go 1.22 or older in go.mod, a timer that has fired keeps its value through Reset.
func main() {
	t := time.NewTimer(time.Millisecond)
	time.Sleep(20 * time.Millisecond)
	t.Reset(10 * time.Millisecond)
	<-t.C
	<-t.C
	fmt.Println("two")
}
