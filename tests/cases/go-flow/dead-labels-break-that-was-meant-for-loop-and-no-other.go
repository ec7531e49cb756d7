package p

func f(c, done chan int) {
	for {
		select {
		case n := <-c:
			if n == 0 {
				break
			}
			println(n)
		case <-done:
			break
		}
	}
	println("done") // want no-unreachable `println("done")`
}
