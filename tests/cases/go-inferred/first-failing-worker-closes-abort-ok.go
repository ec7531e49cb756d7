package batch

import "sync"

type Batch struct {
	abort chan struct{}
	once  sync.Once
}

func (b *Batch) Start(jobs []func() error) {
	b.abort = make(chan struct{})
	for _, job := range jobs {
		go b.work(job)
	}
}

func (b *Batch) work(job func() error) {
	if err := job(); err != nil {
		b.once.Do(func() { close(b.abort) })
	}
}

func (b *Batch) Aborted() <-chan struct{} { return b.abort }
