package main

import (
	"fmt"
	"strconv"
	"time"
)

func parseWithHeartbeat(text string) error {
	stop := make(chan struct{})
	go func() {
		for {
			select { // want no-deadlock `select`
			case <-stop:
				return
			case <-time.After(time.Millisecond):
				fmt.Print(".")
			}
		}
	}()
	if _, err := strconv.Atoi(text); err != nil {
		return err
	}
	close(stop)
	return nil
}

func main() {
	fmt.Println(parseWithHeartbeat("one"))
}
