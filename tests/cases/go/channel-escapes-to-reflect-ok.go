package main

import (
	"fmt"
	"reflect"
)

func main() {
	notes := make(chan string)
	go func(target reflect.Value) {
		for _, n := range []string{"do", "re", "mi"} {
			target.Send(reflect.ValueOf(n))
		}
		target.Close()
	}(reflect.ValueOf(notes))
	for n := range notes {
		fmt.Println(n)
	}
}
