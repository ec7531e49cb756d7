package main

import (
	"fmt"

	"golang.org/x/tour/tree"
)

// Walk sends the values of t on ch, in order.
func Walk(t *tree.Tree, ch chan int) {
	if t == nil {
		return
	}
	Walk(t.Left, ch)
	ch <- t.Value
	Walk(t.Right, ch)
}

func Same(t1, t2 *tree.Tree) bool {
	return fmt.Sprint(values(t1)) == fmt.Sprint(values(t2))
}

func values(t *tree.Tree) (all []int) {
	ch := make(chan int)
	go Walk(t, ch)
	for v := range ch { // want no-unclosed-range `range ch`
		all = append(all, v)
	}
	return all
}

func main() {
	fmt.Println(Same(tree.New(1), tree.New(1)))
	fmt.Println(Same(tree.New(1), tree.New(2)))
}
