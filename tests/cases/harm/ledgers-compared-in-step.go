package main

import "container/list"

func recite(e *list.Element, out chan int) {
	if e != nil {
		out <- e.Value.(int)
		recite(e.Next(), out)
	}
}

func agree(ours, theirs *list.Element) bool {
	a := make(chan int)
	b := make(chan int)
	go recite(ours, a)
	go recite(theirs, b)
	for amount := range a { // want no-unclosed-range `range a`
		if amount != <-b {
			return false
		}
	}
	return true
}

func main() {
	ours, theirs := list.New(), list.New()
	ours.PushBack(5)
	ours.PushBack(6)
	theirs.PushBack(5)
	if agree(ours.Front(), theirs.Front()) {
		panic("a shorter ledger was taken to agree")
	}
	theirs.PushBack(6)
	if !agree(ours.Front(), theirs.Front()) {
		panic("equal ledgers were taken to differ")
	}
}
