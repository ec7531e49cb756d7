package main

import (
	"fmt"
	"log"
)

func postage(zone string) int {
	switch zone {
	case "home":
		return 85
	case "abroad":
		return 240
	default:
		log.Fatalf("no such zone %q", zone)
	}
} // want no-missing-return `}`

func main() {
	fmt.Println(postage("home"))
}
