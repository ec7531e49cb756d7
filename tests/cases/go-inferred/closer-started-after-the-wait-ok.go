package pipe

import "sync"

type Pipe struct {
	values  chan int
	sending sync.WaitGroup
}

func (p *Pipe) Init(use func(int)) {
	p.values = make(chan int, 2)
	p.sending.Add(1)
	go p.send()
	go p.finish()
	for value := range p.values {
		use(value)
	}
}

func (p *Pipe) send() {
	defer p.sending.Done()
	p.values <- 1
}

func (p *Pipe) finish() {
	p.sending.Wait()
	go p.shut()
}

func (p *Pipe) shut() { close(p.values) }
