package main

import (
	"fmt"
	"os"
	"reflect"
	"sync"
)

// shut closes a channel of any type.
func shut(channel any) { reflect.ValueOf(channel).Close() }

func list(dir string, names chan<- string) error {
	if _, err := os.Stat(dir); err != nil {
		return err
	}
	defer shut(names)
	names <- "rent"
	return nil
}

func count(dir string) (n int, err error) {
	names := make(chan string, 1)
	var wg sync.WaitGroup
	wg.Add(1)
	go func() {
		err = list(dir, names)
		wg.Done()
	}()
	for range names { // want no-unclosed-range `range names`
		n++
	}
	wg.Wait()
	return n, err
}

func main() {
	if n, err := count("."); n != 1 || err != nil {
		panic(fmt.Sprint(n, " names, error ", err))
	}
	if _, err := count("no-such-folder"); err == nil {
		panic("a missing folder was accepted")
	}
}
