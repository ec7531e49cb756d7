package main

import "example.com/m/feed"

func main() {
	reply := make(chan int)
	feed.Ask(reply)
	<-reply
}
