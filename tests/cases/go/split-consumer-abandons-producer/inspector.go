package main

const standardGauge = 1435

func outOfTrue(mm int) bool {
	return mm < standardGauge-5 || mm > standardGauge+5
}

func inspect(track []int, faults chan<- int) {
	defer close(faults)
	for km, mm := range track {
		if outOfTrue(mm) {
			faults <- km // want no-leaked-sender `faults <- km`
		}
	}
}
