package p

import "time"

type (
	id    string
	point struct{ x int }
)

func f() (id, bool, float64, point, *point, [2]int, []int, time.Duration, time.Time, error) {
	println()
	// The end.
} // want no-missing-return `}`
