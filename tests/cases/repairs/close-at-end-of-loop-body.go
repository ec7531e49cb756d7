package main

import "fmt"

func main() {
	pages := make(chan int)
	go func() {
		for page := 1; page <= 3; page++ {
			pages <- page // want no-send-after-close `pages <- page`
			// That was the last page.
			close(pages)
		}
	}()
	for page := range pages {
		fmt.Println(page)
	}
}
