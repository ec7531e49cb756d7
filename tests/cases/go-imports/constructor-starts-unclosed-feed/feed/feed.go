package feed

type Feed interface{ Items() <-chan int }

type counter struct{ items chan int }

func (c *counter) Items() <-chan int { return c.items }

func (c *counter) count() { c.items <- 1 }

func Start() (Feed, error) {
	c := &counter{make(chan int)}
	go c.count()
	return c, nil
}
