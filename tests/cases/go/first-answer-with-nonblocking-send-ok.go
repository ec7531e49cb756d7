package main

import "fmt"

func anyPharmacy(drug string) string {
	stocked := make(chan string, 1)
	for _, shop := range []string{"corner", "station", "mall", "clinic"} {
		go func(shop string) {
			select {
			case stocked <- shop + " has " + drug:
			default:
			}
		}(shop)
	}
	return <-stocked
}

func main() {
	fmt.Println(anyPharmacy("aspirin"))
}
