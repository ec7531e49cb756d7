package p

import "net/url"

func f(url string) url.URL {
} // want no-missing-return `}`
