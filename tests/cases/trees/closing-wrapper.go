package main

import (
	"fmt"

	"golang.org/x/tour/tree"
)

func Walk(t *tree.Tree, ch chan int) {
	visit(t, ch)
	close(ch)
}

func visit(t *tree.Tree, ch chan int) {
	if t != nil {
		visit(t.Left, ch)
		ch <- t.Value // want no-leaked-sender `ch <- t.Value`
		visit(t.Right, ch)
	}
}

func Same(t1, t2 *tree.Tree) bool {
	ch1, ch2 := make(chan int), make(chan int)
	go Walk(t1, ch1)
	go Walk(t2, ch2)
	for v := range ch1 {
		if v != <-ch2 { // want no-unchecked-receive `<-ch2`
			return false
		}
	}
	return true
}

func main() {
	fmt.Println(Same(tree.New(1), tree.New(1)))
	fmt.Println(Same(tree.New(1), tree.New(2)))
}
