package main

import "time"

func main() {
	t := time.NewTimer(time.Millisecond)
	time.Sleep(30 * time.Millisecond)
	t.Stop()
	<-t.C
}
