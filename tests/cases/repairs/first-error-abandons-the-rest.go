package main

import (
	"errors"
	"fmt"
)

func check(n int) error {
	return errors.New("failed")
}

func checkAll(count int) error {
	errs := make(chan error)
	for i := 0; i < count; i++ {
		go func() {
			errs <- check(i) // want no-leaked-sender `errs <- check(i)`
		}()
	}
	for i := 0; i < count; i++ {
		if err := <-errs; err != nil {
			return err
		}
	}
	return nil
}

func main() {
	fmt.Println(checkAll(3))
}
