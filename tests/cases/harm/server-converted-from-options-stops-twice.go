package main

type options struct{ quit chan struct{} }
type server struct{ quit chan struct{} }

func (s *server) stop() { close(s.quit) } // want no-double-close `close(s.quit)`

func main() {
	s := server(options{quit: make(chan struct{})})
	s.stop()
	s.stop()
	select {
	case <-s.quit:
	default:
		panic("still running")
	}
}
