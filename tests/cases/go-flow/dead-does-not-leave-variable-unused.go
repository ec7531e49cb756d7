package p

func f(s []int) {
	for i := range s {
		continue
		println(i) // want no-unreachable `println(i)`
	}
}
