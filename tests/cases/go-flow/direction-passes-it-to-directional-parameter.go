package p

func g[T any](c <-chan T) { <-c }

func f(c chan int) { g(c) } // want prefer-directional-channel `c chan int`
