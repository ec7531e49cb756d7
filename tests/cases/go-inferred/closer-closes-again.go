package lease

type Lease struct{ ended chan struct{} }

func New() *Lease { return &Lease{ended: make(chan struct{})} }

func (l *Lease) Ended() <-chan struct{} { return l.ended }

func (l *Lease) Close() error {
	close(l.ended) // want possibly no-double-close `close(l.ended)`
	return nil
}
