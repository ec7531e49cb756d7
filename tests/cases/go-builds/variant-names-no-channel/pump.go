package pump

type pump struct{ done chan struct{} }

func Run() {
	p := &pump{make(chan struct{})}
	go p.drain()
	<-p.done // want no-deadlock `<-p.done`
}
