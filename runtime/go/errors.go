package errors

import "chanlint/model"

func Is(err, target error) bool {
	return model.Surely(err == target) || err != nil && model.Pure("errors.Is", err, target)
}
