package feed

var requests chan chan int

func init() {
	requests = make(chan chan int)
	go func() {
		for reply := range requests {
			reply <- 1
		}
	}()
}

func Ask(reply chan int) { requests <- reply }
