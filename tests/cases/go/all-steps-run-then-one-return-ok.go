package main

import (
	"errors"
	"fmt"
)

func lock(door string) error {
	if door == "cellar" {
		return errors.New("cellar is jammed")
	}
	return nil
}

func lockUp() (err error) {
	if e := lock("front"); e != nil {
		err = e
	}
	if e := lock("cellar"); e != nil {
		err = e
	}
	if e := lock("yard"); e != nil {
		err = e
	}
	return
}

func main() {
	fmt.Println(lockUp())
}
