package main

import "fmt"

type lazy struct{ asked chan struct{} }

func (l lazy) String() string { close(l.asked); return "lazy" }

func main() {
	l := lazy{make(chan struct{})}
	fmt.Println(l)
	<-l.asked
}
