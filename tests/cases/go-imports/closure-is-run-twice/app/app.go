package app

import "example.com/m/retry"

func Signal() {
	done := make(chan struct{})
	retry.Twice(func() { close(done) }) // want no-double-close `close(done)`
	<-done
}
