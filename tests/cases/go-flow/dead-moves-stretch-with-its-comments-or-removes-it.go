package p

func f(n *int) bool {
	// Done.
	return true
	// Count it.
	*n++ // want no-unreachable `*n++`
	*n *= 2 // twice
} // want no-missing-return `}`
