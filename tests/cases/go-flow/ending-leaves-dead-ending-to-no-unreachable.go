package p

func f() int {
	return 1
	println() // want no-unreachable `println()`
} // want no-missing-return `}`
