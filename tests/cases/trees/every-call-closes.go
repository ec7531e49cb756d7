package main

import (
	"fmt"

	"golang.org/x/tour/tree"
)

func Walk(t *tree.Tree, ch chan int) {
	if t.Left != nil {
		Walk(t.Left, ch)
	}
	ch <- t.Value
	if t.Right != nil {
		Walk(t.Right, ch)
	}
	close(ch) // want no-double-close `close(ch)`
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
