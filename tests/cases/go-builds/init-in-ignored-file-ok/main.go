package main

var quit = make(chan struct{})

func main() { close(quit) }
