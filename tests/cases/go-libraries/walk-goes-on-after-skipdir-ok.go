package main

import (
	"fmt"
	"io/fs"
	"testing/fstest"
)

func main() {
	tree := fstest.MapFS{"a/x": {}, "b/x": {}}
	dirs := make(chan string)
	go func() {
		defer close(dirs)
		fs.WalkDir(tree, ".", func(path string, _ fs.DirEntry, _ error) error {
			if path == "." {
				return nil
			}
			dirs <- path
			return fs.SkipDir
		})
	}()
	for d := range dirs {
		fmt.Println(d)
	}
}
