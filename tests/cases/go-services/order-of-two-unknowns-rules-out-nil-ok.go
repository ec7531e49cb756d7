package index

func numbers(from, to int) chan int {
	if to == from {
		return nil
	}
	out := make(chan int)
	go func() {
		defer close(out)
		out <- from
	}()
	return out
}

func Sum(from, to int) (sum int) {
	if from >= to {
		return 0
	}
	for n := range numbers(from, to) {
		sum += n
	}
	return sum
}
