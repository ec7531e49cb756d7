// Package testify stands for both assert and require. A failed check ends the run, as a failed test does.
package testify

import "chanlint/model"

func True(_ any, holds bool) bool {
	if !holds {
		model.Halt()
	}
	return true
}

func False(t any, holds bool) bool   { return True(t, !holds) }
func NoError(t any, err error) bool  { return True(t, err == nil) }
func Error(t any, err error) bool    { return True(t, err != nil) }
func Nil(t any, value any) bool      { return True(t, value == nil) }
func NotNil(t any, value any) bool   { return True(t, value != nil) }
func Truef(t any, holds bool) bool   { return True(t, holds) }
func Falsef(t any, holds bool) bool  { return True(t, !holds) }
func NoErrorf(t any, err error) bool { return True(t, err == nil) }
func Errorf(t any, err error) bool   { return True(t, err != nil) }
