package app

import "example.com/m/feed"

func Sum() (total int) {
	f, _ := feed.Start()
	for n := range f.Items() { // want no-unclosed-range `range f.Items()`
		total += n
	}
	return total
}
