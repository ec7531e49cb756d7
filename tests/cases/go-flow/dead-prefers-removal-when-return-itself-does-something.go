package p

func f(c chan int) int {
	return <-c
	close(c) // want no-unreachable `close(c)`
} // want no-missing-return `}`
