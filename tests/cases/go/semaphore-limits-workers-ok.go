package main

import "fmt"

func main() {
	bays := make(chan struct{}, 2)
	for _, tonnes := range []int{0, 0, 14, 9} {
		bays <- struct{}{}
		go func(tonnes int) {
			defer func() { <-bays }()
			if tonnes == 0 {
				return
			}
			fmt.Println("unloaded", tonnes)
		}(tonnes)
	}
	for i := 0; i < cap(bays); i++ {
		bays <- struct{}{}
	}
	fmt.Println("depot empty")
}
