package main

import "fmt"

func pack(size int) int {
	packed := 0
	for b := range bottles {
		fmt.Println("packing", b)
		packed++
		if packed == size {
			close(bottles) // want no-receiver-close `close(bottles)`
			break
		}
	}
	return packed
}
