package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
)

func send(text string, out chan<- string) { out <- text }

func main() {
	out := make(chan string)
	s := bufio.NewScanner(strings.NewReader("a\nb\nc"))
	for s.Scan() {
		go send(s.Text(), out)
	}
	var got []string
	for v := range out { // want no-unclosed-range `range out`
		got = append(got, v)
	}
	slices.Sort(got)
	if !slices.Equal(got, []string{"a", "b", "c"}) {
		panic(fmt.Sprintf("got %q", got))
	}
}
