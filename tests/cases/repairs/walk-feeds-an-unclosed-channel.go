package main

import (
	"fmt"
	"io/fs"
	"path/filepath"
)

func main() {
	paths := make(chan string)
	go func() {
		filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
			paths <- path
			return err
		})
	}()
	for path := range paths { // want no-unclosed-range `range paths`
		fmt.Println(path)
	}
}
