package batch

type Batch struct{ abort chan struct{} }

func (b *Batch) Start(jobs []func() error) {
	b.abort = make(chan struct{})
	for _, job := range jobs {
		go b.work(job)
	}
}

func (b *Batch) work(job func() error) {
	if err := job(); err != nil {
		close(b.abort) // want no-double-close `close(b.abort)`
	}
}

func (b *Batch) Aborted() <-chan struct{} { return b.abort }
