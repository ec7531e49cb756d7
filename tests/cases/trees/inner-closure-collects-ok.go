package main

import (
	"fmt"

	"golang.org/x/tour/tree"
)

func Walk(t *tree.Tree, ch chan int) {
	defer close(ch)
	var visit func(*tree.Tree)
	visit = func(t *tree.Tree) {
		if t != nil {
			visit(t.Left)
			ch <- t.Value
			visit(t.Right)
		}
	}
	visit(t)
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
