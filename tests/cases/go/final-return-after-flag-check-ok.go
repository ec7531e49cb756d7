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
	return false
}

func admit(class []string, pupil string) bool {
	for _, p := range class {
		if p == pupil {
			return false
		}
	}
	return len(class) < 30
}

func main() {
	class := []string{"Ada", "Bo"}
	fmt.Println(enrol(class, "Cy"), admit(class, "Bo"))
}
