package app

import "example.com/m/feed"

func Wait() {
	done := make(chan int)
	feed.Fill(done)
	<-done
}
