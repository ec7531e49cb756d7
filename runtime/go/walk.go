// Package walk stands for path/filepath and io/fs, whose walks call their function in turn and then let go of it.
package walk

import "chanlint/model"

func Walk(_ string, visit func(path string, entry any, err error) error) error {
	var paths []string = model.Unknown()
	for _, path := range paths {
		if err := visit(path, model.Unknown(), model.Unknown()); err != nil {
			return err
		}
	}
	return nil
}

// WalkDir has one more argument in io/fs.
func WalkDir(arguments ...any) error { return Walk("", arguments[len(arguments)-1]) }
