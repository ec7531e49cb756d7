package p

func produce(xs []int) <-chan int {
	out := make(chan int)
	go func() {
		for _, x := range xs {
			out <- x
		}
	}()
	return out
}

func Sum(xs []int) (total int) {
	for x := range produce(xs) { // want no-unclosed-range `range produce(xs)`
		total += x
	}
	return total
}
