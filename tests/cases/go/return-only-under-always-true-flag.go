package main

import "fmt"

func enrol(class []string, pupil string) bool {
	clashes := 0
	for _, p := range class {
		if p == pupil {
			clashes++
			return false
		}
	}
	if clashes == 0 {
		return len(class) < 30
	}
} // want no-missing-return `}`

func main() {
	fmt.Println(enrol([]string{"Ada", "Bo"}, "Cy"))
}
