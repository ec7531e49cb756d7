package p

func produce(xs []int) <-chan int {
	out := make(chan int)
	go func() {
		defer close(out)
		for _, x := range xs {
			out <- x
		}
	}()
	return out
}

func Sum(xs []int) (total int) {
	for x := range produce(xs) {
		total += x
	}
	return total
}
