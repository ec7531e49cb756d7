package main

import "fmt"

type reading struct {
	bpm int
}

func main() {
	pulse := make(chan *reading)
	go func() {
		defer close(pulse)
		pulse <- &reading{72}
		pulse <- &reading{75}
	}()
	for {
		r := <-pulse
		if r == nil {
			break
		}
		fmt.Println("pulse", r.bpm)
	}
}
