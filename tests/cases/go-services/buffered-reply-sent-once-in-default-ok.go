package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

type Cloakroom struct {
	mu      sync.Mutex
	tickets map[string]chan string
	closing chan struct{}
	hatch   *bufio.Reader
}

// Each ticket's channel has room for one coat, and is forgotten after its one send.
func (c *Cloakroom) fetchCoats() {
	for {
		select {
		case <-c.closing:
			return
		default:
			line, err := c.hatch.ReadString('\n')
			if err != nil {
				return
			}
			ticket, coat, _ := strings.Cut(line, " ")
			c.mu.Lock()
			owner, waiting := c.tickets[ticket]
			c.mu.Unlock()
			if waiting {
				owner <- coat
				c.mu.Lock()
				delete(c.tickets, ticket)
				c.mu.Unlock()
			}
		}
	}
}

func (c *Cloakroom) Claim(ticket string) string {
	owner := make(chan string, 1)
	c.mu.Lock()
	c.tickets[ticket] = owner
	c.mu.Unlock()
	select {
	case coat := <-owner:
		return coat
	case <-time.After(10 * time.Millisecond):
		return "gave up"
	}
}

func main() {
	r, w := io.Pipe()
	c := &Cloakroom{tickets: map[string]chan string{}, closing: make(chan struct{}), hatch: bufio.NewReader(r)}
	go c.fetchCoats()
	fmt.Println(c.Claim("7"))
	go func() {
		io.WriteString(w, "7 duffel\n7 parka\n")
		w.Close()
	}()
	time.Sleep(20 * time.Millisecond)
	close(c.closing)
}
