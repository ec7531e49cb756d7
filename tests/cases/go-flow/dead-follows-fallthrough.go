package p

func f(n int) {
	switch n {
	case 1:
		fallthrough
	default:
		return
	}
	println() // want no-unreachable `println()`
}
