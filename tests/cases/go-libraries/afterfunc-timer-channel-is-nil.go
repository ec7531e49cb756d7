package main

import (
	"fmt"
	"time"
)

func main() {
	t := time.AfterFunc(time.Millisecond, func() { fmt.Println("fired") })
	<-t.C // want no-deadlock `<-t.C`
}
