package sync

type job struct{ started, done chan struct{} }

type Syncer struct {
	jobs chan *job
	quit chan struct{}
}

func (s *Syncer) begin() *job {
	j := &job{started: make(chan struct{}), done: make(chan struct{})}
	select {
	case s.jobs <- j:
		<-j.started
	case <-s.quit:
		close(j.done)
	}
	return j
}

func (s *Syncer) Sync() { <-s.begin().done }

func (s *Syncer) Serve() {
	for j := range s.jobs {
		go j.run()
	}
}

func (j *job) run() {
	close(j.started)
	close(j.done)
}
