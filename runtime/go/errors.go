package errors

import "chanlint/model"

func Is(err, target error) bool { return err != nil && model.Pure("errors.Is", err, target) }
