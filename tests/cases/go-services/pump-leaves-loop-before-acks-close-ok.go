package pump

type Pump struct {
	orders chan int
	out    chan<- int
	acks   <-chan int
}

func Open() *Pump {
	pipe, acks := make(chan int), make(chan int)
	p := &Pump{orders: make(chan int), out: pipe, acks: acks}
	go p.run()
	go func() {
		for n := range pipe {
			acks <- n
		}
		close(acks)
	}()
	return p
}

// Only run closes out, and it leaves the loop when it does.
func (p *Pump) run() {
	for {
		select {
		case <-p.orders:
			close(p.out)
			return
		case n, ok := <-p.acks:
			if ok {
				println(n)
			}
		}
	}
}

func (p *Pump) Halt() { p.orders <- 0 }
