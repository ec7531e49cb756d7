package main

import "fmt"

func anyPharmacy(drug string) string {
	stocked := make(chan string, 1)
	for _, shop := range []string{"corner", "station", "mall", "clinic"} {
		go func(shop string) {
			stocked <- shop + " has " + drug // want no-leaked-sender `stocked <- shop + " has " + drug`
		}(shop)
	}
	return <-stocked
}

func main() {
	fmt.Println(anyPharmacy("aspirin"))
}
