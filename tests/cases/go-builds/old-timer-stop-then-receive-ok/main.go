package main

import (
	"fmt"
	"time"
)

// With go 1.22 or older in go.mod, a timer that has fired keeps its value through Stop.
func main() {
	t := time.NewTimer(time.Millisecond)
	time.Sleep(30 * time.Millisecond)
	t.Stop()
	<-t.C
	fmt.Println("drained")
}
