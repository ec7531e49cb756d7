package main

import (
	"fmt"
	"os"
)

func main() {
	go func() {
		for _, bell := range []string{"tenor", "treble"} {
			fmt.Println("ringing the", bell)
		}
		os.Exit(0)
	}()
	select {}
	fmt.Println("belfry locked") // want no-unreachable `fmt.Println("belfry locked")`
}
