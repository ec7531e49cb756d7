package p

func f() {
	select {}
	go func() { // want no-unreachable `go func() {`
		return
		println()
	}()
}
