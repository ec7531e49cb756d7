package p

func f() (sum int, _ error) {
	sum++
} // want no-missing-return `}`
