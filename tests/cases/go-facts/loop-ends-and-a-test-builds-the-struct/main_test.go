package main

func idleMeter() *meter {
	return &meter{ticks: make(chan int, 1)}
}
