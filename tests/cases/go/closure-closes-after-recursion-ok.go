package main

import "fmt"

type employee struct {
	name    string
	reports []*employee
}

func roster(e *employee, names chan<- string) {
	names <- e.name
	for _, r := range e.reports {
		roster(r, names)
	}
}

func main() {
	boss := &employee{"Ines", []*employee{{name: "Omar"}, {name: "Pia"}}}
	names := make(chan string)
	go func() {
		roster(boss, names)
		close(names)
	}()
	for name := range names {
		fmt.Println("badge for", name)
	}
}
