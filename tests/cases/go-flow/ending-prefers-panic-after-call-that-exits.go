package p

import "os"

func f() int {
	os.Exit(1)
} // want no-missing-return `}`
