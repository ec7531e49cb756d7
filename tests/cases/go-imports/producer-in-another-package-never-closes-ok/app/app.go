package app

import "example.com/m/feed"

func Sum() (n int) {
	for v := range feed.Numbers() {
		n += v
	}
	return n
}
