package feed

type Feed struct{ items chan int }

func (f *Feed) Items() <-chan int { return f.items }

func (f *Feed) Add(n int) { f.items <- n }

func New() *Feed { return &Feed{make(chan int, 1)} }
