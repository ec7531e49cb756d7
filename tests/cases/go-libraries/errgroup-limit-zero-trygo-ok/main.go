package main

import (
	"fmt"

	"golang.org/x/sync/errgroup"
)

func main() {
	var g errgroup.Group
	g.SetLimit(0)
	ch := make(chan int)
	if g.TryGo(func() error { ch <- 1; return nil }) {
		fmt.Println("started")
	}
	g.Wait()
}
