package main

import (
	"fmt"
	"os"
	"sync"
)

func export(dir string, stock *sync.Map) (int, error) {
	rows := make(chan string, 50)
	written := 0
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		defer wg.Done()
		for range rows { // want no-unclosed-range `range rows`
			written++
		}
	}()
	if _, err := os.Stat(dir); err != nil {
		return 0, err
	}
	stock.Range(func(k, _ any) bool {
		rows <- k.(string)
		return true
	})
	close(rows)
	wg.Wait()
	return written, nil
}

func main() {
	var stock sync.Map
	stock.Store("nails", 3)
	if n, err := export(".", &stock); n != 1 || err != nil {
		panic(fmt.Sprint(n, " rows, error ", err))
	}
	if _, err := export("no-such-folder", &stock); err == nil {
		panic("a missing folder was accepted")
	}
}
