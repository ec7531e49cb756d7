package main

func init() { close(ready) }
