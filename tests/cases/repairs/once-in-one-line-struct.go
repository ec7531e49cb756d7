package main

type gate struct{ open chan struct{} }

func (g *gate) lift() {
	close(g.open) // want no-double-close `close(g.open)`
}

func main() {
	g := &gate{open: make(chan struct{})}
	g.lift()
	g.lift()
	<-g.open
}
