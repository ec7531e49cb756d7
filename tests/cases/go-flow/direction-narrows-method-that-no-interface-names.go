package p

type T struct{}

func (t T) m(c chan int) { t.m2(<-c) } // want prefer-directional-channel `c chan int`
func (t T) m2(n int)     { t.m(nil) }
