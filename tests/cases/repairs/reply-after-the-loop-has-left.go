package main

import "fmt"

type meter struct {
	readings chan int
	quit     chan struct{}
}

func (m *meter) loop() {
	for n := 0; ; n++ {
		select {
		case m.readings <- n:
		case <-m.quit:
			return
		}
	}
}

func (m *meter) read() (int, error) {
	n := <-m.readings // want no-deadlock `<-m.readings`
	// In tenths.
	return n * 10, nil
}

func main() {
	m := &meter{readings: make(chan int), quit: make(chan struct{})}
	go m.loop()
	close(m.quit)
	fmt.Println(m.read())
}
