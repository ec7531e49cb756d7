package main

import (
	"fmt"
	"io/fs"
	"testing/fstest"
)

func main() {
	tree := fstest.MapFS{"a/x": {}, "b/x": {}}
	dirs := make(chan string, 1)
	fs.WalkDir(tree, ".", func(path string, _ fs.DirEntry, _ error) error {
		if path == "." {
			return nil
		}
		dirs <- path // want no-deadlock `dirs <- path`
		return fs.SkipDir
	})
	close(dirs)
	for d := range dirs {
		fmt.Println(d)
	}
}
