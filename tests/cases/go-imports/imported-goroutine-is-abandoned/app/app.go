package app

import "example.com/m/feed"

func One(quit <-chan struct{}) int {
	numbers := make(chan int)
	go feed.Fill(numbers) // want no-leaked-sender `feed.Fill(numbers)`
	select {
	case n := <-numbers:
		return n
	case <-quit:
		return 0
	}
}
