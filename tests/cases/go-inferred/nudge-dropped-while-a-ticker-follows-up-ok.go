package cache

import (
	"sync"
	"time"
)

type Cache struct {
	mu    sync.Mutex
	dirty bool
	nudge chan struct{}
}

func (c *Cache) Init(save func()) {
	c.nudge = make(chan struct{})
	go func() {
		ticker := time.NewTicker(time.Second)
		for {
			select {
			case <-c.nudge:
			case <-ticker.C:
			}
			c.mu.Lock()
			if c.dirty {
				save()
				c.dirty = false
			}
			c.mu.Unlock()
		}
	}()
}

func (c *Cache) Touch() {
	c.mu.Lock()
	c.dirty = true
	c.mu.Unlock()
	select {
	case c.nudge <- struct{}{}:
	default:
	}
}
