package main

import (
	"fmt"
	"runtime"
	"sync"
)

type kitchen struct {
	rail chan func()
	open sync.WaitGroup
}

func newKitchen(cooks int) *kitchen {
	k := &kitchen{rail: make(chan func(), cooks*3)}
	for range cap(k.rail) / 3 {
		go func() {
			for dish := range k.rail {
				dish()
				k.open.Done()
			}
		}()
	}
	return k
}

func (k *kitchen) order(dish func()) {
	k.open.Add(1)
	k.rail <- dish
}

func main() {
	k := newKitchen(runtime.NumCPU())
	for table := range 5000 {
		k.order(func() {
			_ = fmt.Sprint("side for ", table)
		})
	}
	k.open.Wait()
	close(k.rail)
}
