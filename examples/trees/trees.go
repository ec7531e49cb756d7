// Compares two binary trees by walking both at once, as in the Go Tour's exercise.
package main

import "fmt"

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

func Same(a, b *Tree) bool {
	left, right := make(chan int), make(chan int)
	go Walk(a, left)
	go Walk(b, right)
	same := true
	for value := range left {
		if value != <-right {
			same = false
		}
	}
	return same
}

func main() {
	a := &Tree{Value: 2, Left: &Tree{Value: 1}}
	b := &Tree{Value: 1, Right: &Tree{Value: 2}}
	fmt.Println(Same(a, b))
}
