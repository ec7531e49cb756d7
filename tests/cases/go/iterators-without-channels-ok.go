package main

import "fmt"

type rota struct {
	left []string
}

func (r *rota) next() (string, bool) {
	if len(r.left) == 0 {
		return "", false
	}
	name := r.left[0]
	r.left = r.left[1:]
	return name, true
}

func weeks(last int) func() (int, bool) {
	week := 0
	return func() (int, bool) {
		week++
		return week, week <= last
	}
}

func main() {
	r := &rota{left: []string{"Kit", "Lou"}}
	nextWeek := weeks(4)
	for name, ok := r.next(); ok; name, ok = r.next() {
		if w, ok := nextWeek(); ok {
			fmt.Println("week", w, name)
		}
	}
}
