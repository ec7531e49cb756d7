package main

import "fmt"

func queue(jobs []string) <-chan string {
	pending := make(chan string, len(jobs))
	for _, job := range jobs {
		pending <- job
	}
	return pending
}

func main() {
	for job := range queue([]string{"sand", "paint"}) { // want no-unclosed-range `range queue([]string{"sand", "paint"})`
		fmt.Println(job)
	}
}
