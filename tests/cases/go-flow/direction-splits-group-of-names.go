package p

func f(a, b, c chan int) { // want prefer-directional-channel `b`
	a <- <-a
	c <- <-c
	<-b
}
