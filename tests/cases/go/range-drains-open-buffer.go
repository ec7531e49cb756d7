package main

import "fmt"

var tray = make(chan string, 4)

func bake() {
	for loaf := range tray { // want no-unclosed-range `range tray`
		fmt.Println("baking", loaf)
	}
}

func main() {
	tray <- "rye"
	tray <- "spelt"
	bake()
	fmt.Println("oven off")
}
