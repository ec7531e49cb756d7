package shelf

import (
	"os"
	"path/filepath"
	"testing"
)

// The old file exists only if Build moved it, and then Build has also sent its name.
func TestBuild(t *testing.T) {
	path := t.TempDir() + "/oak"
	os.WriteFile(path, nil, 0o644)
	built := make(chan string, 1)
	Build(path, built)
	if old, _ := filepath.Glob(path + ".old"); len(old) != 1 {
		t.Fatal("not moved")
	} else if got := <-built; got != old[0] {
		t.Fatal(got)
	}
}
