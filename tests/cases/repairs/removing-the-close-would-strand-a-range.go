package main

import "fmt"

func main() {
	laps := make(chan int)
	go func() {
		for lap := 1; lap <= 4; lap++ {
			laps <- lap
		}
	}()
	for lap := range laps {
		fmt.Println(lap)
		if lap == 2 {
			close(laps) // want no-receiver-close `close(laps)`
		}
	}
}
