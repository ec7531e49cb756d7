//go:build simulate

package meter

func read(out chan<- int) {
	out <- 1
}
