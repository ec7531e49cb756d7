package main

import "time"

func main() {
	ring := time.After(5 * time.Millisecond)
	for {
		select { // want no-busy-wait `select`
		default:
			// Not yet.
			continue
		case <-ring:
			return
		}
	}
}
