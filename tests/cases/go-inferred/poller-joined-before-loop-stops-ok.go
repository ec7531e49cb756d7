package relay

import "sync"

type Source interface{ Next() (int, error) }

type Relay struct {
	updates chan int
	quit    chan struct{}
	total   int
	polling sync.WaitGroup
}

func (r *Relay) Init(source Source) {
	r.updates = make(chan int)
	r.quit = make(chan struct{})
	r.polling.Go(func() { r.poll(source) })
	go r.sum()
}

func (r *Relay) poll(source Source) {
	for {
		n, err := source.Next()
		if err != nil {
			return
		}
		r.updates <- n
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

func (r *Relay) Stop() {
	r.polling.Wait()
	close(r.quit)
}
