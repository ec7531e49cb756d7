package main

import (
	"fmt"
	"sync"
)

func main() {
	var wg sync.WaitGroup
	soup := make(chan string)
	salad := make(chan string)
	cook := func(dish string, pass chan<- string) {
		defer wg.Done()
		pass <- dish // want no-leaked-sender `pass <- dish`
	}
	wg.Add(2)
	go cook("minestrone", soup)
	go cook("caesar", salad)
	select {
	case d := <-soup:
		fmt.Println("serving", d)
	case d := <-salad:
		fmt.Println("serving", d)
	}
	wg.Wait()
}
