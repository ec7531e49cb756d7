package main

import (
	"errors"
	"fmt"
	"os"
	"sync"
)

type gate struct{ name string }

func (g *gate) admit() error { return errors.New(g.name + " shut") }

type stadium struct{ north, east, south *gate }

func (s *stadium) Open() error {
	var staff sync.WaitGroup
	reports := make(chan error, 3)
	if s.east != nil {
		staff.Go(func() { reports <- s.east.admit() })
	}
	if s.south != nil {
		staff.Go(func() { reports <- s.south.admit() })
	}
	staff.Go(func() { reports <- s.north.admit() })
	first := <-reports
	staff.Wait()
	return first
}

func main() {
	s := &stadium{north: &gate{"north"}}
	if os.Getenv("EAST") != "off" {
		s.east = &gate{"east"}
	}
	if os.Getenv("SOUTH") != "off" {
		s.south = &gate{"south"}
	}
	fmt.Println(s.Open())
}
