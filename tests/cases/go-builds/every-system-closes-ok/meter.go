package meter

func Total() (total int) {
	readings := make(chan int)
	go read(readings)
	for n := range readings {
		total += n
	}
	return total
}
