package app

import "example.com/m/report"

func Run(work func() error) {
	done := make(chan struct{})
	if err := work(); err != nil {
		close(done)
		report.Abort(err)
	}
	close(done)
}
