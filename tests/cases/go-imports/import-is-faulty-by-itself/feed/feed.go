package feed

func Fill(out chan<- int) {
	spare := make(chan int)
	go func() { spare <- 1 }() // want no-leaked-sender `spare <- 1`
	close(out)
}
