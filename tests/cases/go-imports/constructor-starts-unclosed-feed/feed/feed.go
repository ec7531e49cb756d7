package feed

type Feed struct{ items chan int }

func (f *Feed) Items() <-chan int { return f.items }

func (f *Feed) count() { f.items <- 1 }

func Start() (*Feed, error) {
	f := &Feed{make(chan int)}
	go f.count()
	return f, nil
}
