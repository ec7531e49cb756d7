package main

import "fmt"

type kettle struct {
	litres int
	boiled chan struct{}
}

func newKettle(litres int) *kettle { return &kettle{litres: litres} }

func (k *kettle) heat() {
	fmt.Println("heating", k.litres, "litres")
	k.boiled <- struct{}{} // want no-deadlock `k.boiled <- struct{}{}`
}

func main() {
	k := newKettle(2)
	go k.heat()
	<-k.boiled
	fmt.Println("tea")
}
