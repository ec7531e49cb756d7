package main

import "time"

func await(work func()) {
	done := make(chan struct{})
	finish := func() {
		close(done) // want no-double-close `close(done)`
	}
	timeout := time.AfterFunc(time.Second, finish)
	go func() {
		work()
		finish()
	}()
	<-done
	timeout.Stop()
}

func main() {
	await(func() {})
}
