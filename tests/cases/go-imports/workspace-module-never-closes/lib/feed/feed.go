package feed

func Numbers() <-chan int {
	out := make(chan int)
	go func() {
		out <- 1
		out <- 2
	}()
	return out
}
