package main

import "fmt"

func main() {
	pulse := make(chan int)
	go func() {
		pulse <- 72
		pulse <- 75
		close(pulse)
	}()
	var chart []int
	for {
		bpm := <-pulse // want no-unchecked-receive `<-pulse`
		chart = append(chart, bpm)
		if len(chart) == 3 {
			break
		}
	}
	fmt.Println(chart)
}
