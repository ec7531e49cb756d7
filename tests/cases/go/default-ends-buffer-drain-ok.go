package main

import "fmt"

var tray = make(chan string, 3)

func bake() {
	for {
		select {
		case loaf := <-tray:
			fmt.Println("baking", loaf)
		default:
			return
		}
	}
}

func main() {
	for _, loaf := range []string{"rye", "spelt", "soda", "cob", "tin"} {
		tray <- loaf
		if len(tray) == cap(tray) {
			bake()
		}
	}
	fmt.Println(len(tray), "left for the last batch")
	bake()
}
