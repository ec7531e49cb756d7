package os

import "chanlint/model"

var Args []string = model.Unknown()
