package main

import "fmt"

func main() {
	divers := make(chan string)
	surface := func(name string) { divers <- name }
	go surface("Mara")
	go surface("Theo")
	go surface("Yuki")
	missing := 3
	for name := range divers {
		fmt.Println(name, "is aboard")
		missing--
		if missing == 0 {
			close(divers)
		}
	}
}
