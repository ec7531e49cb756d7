package main

func main() {
	wg := "a name that is taken"
	notes := make(chan string)
	go func() { notes <- wg }()
	go func() {
		notes <- `two
lines`
	}()
	for note := range notes { // want no-unclosed-range `range notes`
		println(note)
	}
}
