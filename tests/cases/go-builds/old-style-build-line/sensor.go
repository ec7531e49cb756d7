//go:build linux && cgo
// +build linux,cgo

package meter

func read(out chan<- int) {
	out <- 1
}
