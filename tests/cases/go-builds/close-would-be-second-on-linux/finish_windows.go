package meter

func finish(out chan int) {}
