package app

import "example.com/m/feed"

func Sum() (total int) {
	f := feed.New()
	f.Add(1)
	for n := range f.Items() { // want no-unclosed-range `range f.Items()`
		total += n
	}
	return total
}
