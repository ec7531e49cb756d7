//go:build go1.21

package main

func main() {
	chans := []chan int{make(chan int), make(chan int)}
	start := make(chan struct{})
	for _, ch := range chans {
		go func() {
			<-start
			close(ch) // want no-double-close `close(ch)`
		}()
	}
	close(start)
	<-chans[0]
	<-chans[1]
}
