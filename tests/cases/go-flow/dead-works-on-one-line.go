package p

var f = func() { return; println() } // want no-unreachable `println()`
