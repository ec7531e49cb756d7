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
		ch <- t.Value
		visit(t.Right, ch)
	}
}

func Same(t1, t2 *tree.Tree) bool {
	return fmt.Sprint(values(t1)) == fmt.Sprint(values(t2))
}

func values(t *tree.Tree) (all []int) {
	ch := make(chan int)
	go Walk(t, ch)
	for v := range ch {
		all = append(all, v)
	}
	return all
}

func main() {
	fmt.Println(Same(tree.New(1), tree.New(1)))
	fmt.Println(Same(tree.New(1), tree.New(2)))
}
