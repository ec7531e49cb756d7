package main

import (
	"context"
	"fmt"
)

func metronome(ctx context.Context, beats chan<- int, stopped chan<- struct{}) {
	defer close(stopped)
	for bar := 1; ; bar++ {
		select {
		case beats <- bar:
		case <-ctx.Done():
			return
		}
	}
	fmt.Println("metronome stopped") // want no-unreachable `fmt.Println("metronome stopped")`
}

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	beats := make(chan int)
	stopped := make(chan struct{})
	go metronome(ctx, beats, stopped)
	fmt.Println(<-beats, <-beats)
	cancel()
	<-stopped
}
