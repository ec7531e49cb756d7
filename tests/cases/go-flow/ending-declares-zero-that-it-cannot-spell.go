package p

import "net/url"

func f[T any](zero int) (T, url.Values) {
} // want no-missing-return `}`
