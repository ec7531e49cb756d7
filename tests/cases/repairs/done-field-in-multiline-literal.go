package main

import "fmt"

type feed struct {
	name   string
	quotes chan int
}

func open(name string) *feed {
	f := &feed{
		name:   name,           // shown in logs
		quotes: make(chan int), // unbuffered
	}
	go f.pump()
	return f
}

func (f *feed) pump() {
	for price := 100; ; price++ {
		f.quotes <- price
	}
}

func (f *feed) latest() int {
	defer close(f.quotes) // want no-receiver-close `close(f.quotes)`
	return <-f.quotes
}

func main() {
	fmt.Println(open("tin").latest())
}
