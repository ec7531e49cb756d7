package p

func f() {
	send := func(c chan int) { c <- 1 } // want prefer-directional-channel `c chan int`
	go send(nil)
}
