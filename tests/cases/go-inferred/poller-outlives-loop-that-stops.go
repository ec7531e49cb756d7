package relay

type Source interface{ Next() (int, error) }

type Relay struct {
	updates chan int
	quit    chan struct{}
	total   int
}

func (r *Relay) Init(source Source) {
	r.updates = make(chan int)
	r.quit = make(chan struct{})
	go r.poll(source)
	go r.sum()
}

func (r *Relay) poll(source Source) {
	for {
		n, err := source.Next()
		if err != nil {
			return
		}
		r.updates <- n // want no-leaked-sender `r.updates <- n`
	}
}

func (r *Relay) sum() {
	for {
		select {
		case n := <-r.updates:
			r.total += n
		case <-r.quit:
			return
		}
	}
}

func (r *Relay) Stop() { close(r.quit) }
