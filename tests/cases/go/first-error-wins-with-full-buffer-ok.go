package main

import (
	"errors"
	"fmt"
)

func preflight(checks []func() error) error {
	verdicts := make(chan error, len(checks))
	for _, check := range checks {
		check := check
		go func() { verdicts <- check() }()
	}
	for range checks {
		if err := <-verdicts; err != nil {
			return err
		}
	}
	return nil
}

func main() {
	pass := func() error { return nil }
	fail := func() error { return errors.New("low fuel") }
	fmt.Println(preflight([]func() error{pass, fail, pass, pass}))
}
