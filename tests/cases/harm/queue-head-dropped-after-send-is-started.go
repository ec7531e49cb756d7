package main

import "fmt"

type queue struct{ items []int }

func (q *queue) drop() { q.items = q.items[1:] }

func send(n int, out chan<- int) { out <- n }

func main() {
	out := make(chan int)
	q := &queue{[]int{1, 2, 3}}
	for range 3 {
		go send(q.items[0], out)
		q.drop()
	}
	total := 0
	for v := range out { // want no-unclosed-range `range out`
		total += v
	}
	if total != 6 {
		panic(fmt.Sprint("total ", total))
	}
}
