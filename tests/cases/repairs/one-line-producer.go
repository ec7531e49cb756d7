package main

func main() {
	answer := make(chan int)
	go func() { answer <- 6; answer <- 7 }()
	for n := range answer { // want no-unclosed-range `range answer`
		println(n)
	}
}
