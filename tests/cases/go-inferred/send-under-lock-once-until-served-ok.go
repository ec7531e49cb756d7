package cache

import "sync"

type Cache struct {
	mu     sync.Mutex
	kicked bool
	kick   chan struct{}
}

func (c *Cache) Init() {
	c.kick = make(chan struct{}, 1)
	go func() {
		for range c.kick {
			c.mu.Lock()
			c.kicked = false
			c.mu.Unlock()
		}
	}()
}

func (c *Cache) Kick() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.kicked {
		c.kicked = true
		c.kick <- struct{}{}
	}
}
