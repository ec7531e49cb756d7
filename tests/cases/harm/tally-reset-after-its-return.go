package main

import "fmt"

type tally struct{ n int }

func (t *tally) take() int {
	return t.n
	t.n = 0 // want no-unreachable `t.n = 0`
} // want no-missing-return `}`

func main() {
	t := tally{3}
	if got := t.take(); got != 3 {
		panic(fmt.Sprint("took ", got))
	}
}
