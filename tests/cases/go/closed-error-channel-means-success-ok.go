package main

import (
	"errors"
	"fmt"
)

func upload(photo string) <-chan error {
	failure := make(chan error, 1)
	go func() {
		defer close(failure)
		if photo == "" {
			failure <- errors.New("nothing to upload")
		}
	}()
	return failure
}

func main() {
	for _, photo := range []string{"dunes.jpg", ""} {
		if err := <-upload(photo); err != nil {
			fmt.Println("failed:", err)
			continue
		}
		fmt.Println("uploaded", photo)
	}
}
