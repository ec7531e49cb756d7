package app

import "example.com/feeds/v2"

func Sum() (total int) {
	for n := range feed.Numbers() { // want no-unclosed-range `range feed.Numbers()`
		total += n
	}
	return total
}
