package feed

func Fill(out chan<- int) {
	defer close(out)
	out <- 1
}
