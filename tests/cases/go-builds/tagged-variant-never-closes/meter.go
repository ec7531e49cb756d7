package meter

func Total() (total int) {
	readings := make(chan int)
	go read(readings)
	for n := range readings { // want no-unclosed-range `range readings`
		total += n
	}
	return total
}
