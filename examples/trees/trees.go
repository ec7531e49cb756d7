// Compares two binary trees by the values that a walk sends, as in the Go Tour's exercise.
package main

import (
	"fmt"
	"slices"
)

type Tree struct {
	Left, Right *Tree
	Value       int
}

func Walk(t *Tree, ch chan int) {
	if t == nil {
		return
	}
	Walk(t.Left, ch)
	ch <- t.Value
	Walk(t.Right, ch)
}

func sorted(t *Tree) (all []int) {
	values := make(chan int)
	go Walk(t, values)
	for value := range values {
		all = append(all, value)
	}
	return all
}

func main() {
	a := &Tree{Value: 2, Left: &Tree{Value: 1}}
	b := &Tree{Value: 1, Right: &Tree{Value: 2}}
	fmt.Println(slices.Equal(sorted(a), sorted(b)))
}
