package gather

import "fmt"

func Run() {
	var round func(int)
	round = func(left int) {
		if left > 0 {
			inputs := map[string]chan int{"a": make(chan int, 2), "b": make(chan int)}
			go func() { inputs["a"] <- 1 }()
			go func() { inputs["b"] <- 1 }()
			var take func(int)
			take = func(left int) {
				if left > 0 {
					select {
					case v := <-inputs["a"]:
						fmt.Println(v)
					case v := <-inputs["b"]:
						fmt.Println(v)
					case v := <-inputs["c"]:
						fmt.Println(v)
					}
					take(left - 1)
				}
			}
			take(2)
			round(left - 1)
		}
	}
	round(2)
}
