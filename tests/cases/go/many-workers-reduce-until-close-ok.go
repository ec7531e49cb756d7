package main

import "fmt"

func census(households []int, clerks int) int {
	forms := make(chan int)
	subtotals := make(chan int)
	for c := 0; c < clerks; c++ {
		go func() {
			people := 0
			for n := range forms {
				people += n
			}
			subtotals <- people
		}()
	}
	for _, n := range households {
		forms <- n
	}
	close(forms)
	total := 0
	for c := 0; c < clerks; c++ {
		total += <-subtotals
	}
	return total
}

func main() {
	fmt.Println(census([]int{2, 4, 1, 5, 3}, 8))
}
