package p

func f(panic func(int)) int {
	panic(1)
} // want no-missing-return `}`
