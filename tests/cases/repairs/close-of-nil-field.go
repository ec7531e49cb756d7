package main

type pump struct {
	stopped chan struct{}
}

func main() {
	p := &pump{}
	close(p.stopped) // want no-double-close `close(p.stopped)`
}
