package p

func f(c chan int) {
again:
	for {
		select {
		case _, ok := <-c:
			if !ok {
				break
			}
			continue again
		}
	}
	println() // want no-unreachable `println()`
}
