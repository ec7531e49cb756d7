package p

func f(c chan int) { // want prefer-directional-channel `c chan int`
	if c != nil && len(c) < cap(c) {
		(c) <- 1
	}
	defer func() { close(c) }()
}
