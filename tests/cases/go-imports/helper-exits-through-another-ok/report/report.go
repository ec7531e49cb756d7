package report

import "example.com/m/quit"

func Abort(err error) {
	println(err)
	leave()
}

func leave() { quit.Now() }
