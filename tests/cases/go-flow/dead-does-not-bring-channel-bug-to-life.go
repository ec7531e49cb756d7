package p

func F() {
	c := make(chan int)
	defer close(c)
	return
	close(c) // want no-unreachable `close(c)`
}
