package app

import "example.com/m/feed"

func One() int {
	numbers := make(chan int, 1)
	feed.Fill(numbers)
	close(numbers) // want no-double-close `close(numbers)`
	return <-numbers
}
