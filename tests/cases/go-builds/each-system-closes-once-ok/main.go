package main

var ready = make(chan struct{})

func main() { <-ready }
