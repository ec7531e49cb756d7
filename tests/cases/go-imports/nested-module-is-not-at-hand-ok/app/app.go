package app

import "example.com/m/feed"

func Sum() (total int) {
	for n := range feed.Numbers() {
		total += n
	}
	return total
}
