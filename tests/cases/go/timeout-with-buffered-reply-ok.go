package main

import (
	"fmt"
	"time"
)

func forecast(town string) string {
	report := make(chan string, 1)
	go func() {
		time.Sleep(20 * time.Millisecond)
		report <- "drizzle in " + town
	}()
	select {
	case r := <-report:
		return r
	case <-time.After(2 * time.Millisecond):
		return "no forecast"
	}
}

func main() {
	fmt.Println(forecast("Tromso"))
}
