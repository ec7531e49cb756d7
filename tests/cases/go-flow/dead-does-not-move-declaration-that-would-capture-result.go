package p

func f(n int) int {
	if n > 0 {
		return n
		n := 2 // want no-unreachable `n := 2`
		println(n)
	}
	return 0
}
