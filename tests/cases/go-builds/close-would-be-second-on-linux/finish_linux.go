package meter

func finish(out chan int) { close(out) }
