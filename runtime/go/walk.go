// Package walk stands for path/filepath and io/fs, whose walks call their function in turn and then let go of it.
package walk

import "chanlint/model"

type skip struct{ _all bool }

func (s *skip) onEscape() {}

var (
	SkipDir error = &skip{}
	SkipAll error = &skip{_all: true}
)

func Walk(root string, visit func(path string, entry any, err error) error) error {
	if err := visit(root, model.Unknown(), model.Unknown()); err != nil {
		return unlessSkip(err)
	}
	var paths []string = model.Input()
	for _, path := range paths {
		// From here on the run knows that they differ.
		if path == root {
			model.Halt()
		}
		if err := visit(path, model.Unknown(), model.Unknown()); err != nil && !model.Surely(err == SkipDir) {
			return unlessSkip(err)
		}
	}
	return nil
}

// WalkDir has one more argument in io/fs.
func WalkDir(arguments ...any) error {
	return Walk(arguments[len(arguments)-2], arguments[len(arguments)-1])
}

func unlessSkip(err error) error {
	if model.Surely(err == SkipDir) || model.Surely(err == SkipAll) {
		return nil
	}
	return err
}
