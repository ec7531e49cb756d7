package main

import (
	"fmt"
	"time"
)

func shuttle(riders <-chan string, parked chan<- struct{}) {
	defer close(parked)
	const wait = 5 * time.Millisecond
	timer := time.NewTimer(wait)
	defer timer.Stop()
	var aboard []string
	depart := func() {
		if len(aboard) > 0 {
			fmt.Println("leaving with", aboard)
			aboard = nil
		}
	}
	for {
		select {
		case r, ok := <-riders:
			if !ok {
				depart()
				return
			}
			if aboard = append(aboard, r); len(aboard) == 2 {
				depart()
			}
		case <-timer.C:
			depart()
			timer.Reset(wait)
		}
	}
}

func main() {
	riders := make(chan string, 4)
	parked := make(chan struct{})
	go shuttle(riders, parked)
	for _, r := range []string{"Uma", "Vic", "Wes"} {
		riders <- r
	}
	close(riders)
	<-parked
}
