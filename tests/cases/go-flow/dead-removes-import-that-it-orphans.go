package p

import (
	"fmt"
	"os"
)

func f() {
	panic(os.Args)
	fmt.Println() // want no-unreachable `fmt.Println()`
}
