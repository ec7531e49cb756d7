package app

import "example.com/m/feed"

func Sum() (n int) {
	for v := range feed.Numbers() { // want no-unclosed-range `range feed.Numbers()`
		n += v
	}
	return n
}
