package p

func f() int {
	return 1
	return 2 // want no-unreachable `return 2`
}
