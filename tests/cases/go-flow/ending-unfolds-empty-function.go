package p

func f() int {} // want no-missing-return `}`
