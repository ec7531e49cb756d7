//go:build go1.22

package main

func main() {
	chans := []chan int{make(chan int), make(chan int)}
	start := make(chan struct{})
	for _, ch := range chans {
		go func() {
			<-start
			close(ch)
		}()
	}
	close(start)
	<-chans[0]
	<-chans[1]
}
