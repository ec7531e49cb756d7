package retry

func Twice(f func()) {
	f()
	f()
}
