package p

func f(c chan chan int) { // want prefer-directional-channel `c chan chan int`
	for range c {
		<-<-c
	}
	c = nil
}
