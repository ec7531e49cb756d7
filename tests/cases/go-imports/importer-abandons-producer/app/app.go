package app

import "example.com/m/feed"

func First() int {
	numbers := feed.Numbers() // want no-leaked-sender `feed.Numbers()`
	return <-numbers
}
