package p

var f = func() int { println() } // want no-missing-return `}`
