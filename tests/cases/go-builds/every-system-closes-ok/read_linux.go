package meter

func read(out chan<- int) {
	defer close(out)
	out <- 1
}
