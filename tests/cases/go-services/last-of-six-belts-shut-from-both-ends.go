package depot

// Run starts six belts, each with a loader and a packer of its own.
func Run() {
	books := make(chan int, 1)
	go func() {
		books <- 1
		books <- 2
		close(books)
	}()
	go func() {
		for range books {
		}
	}()

	tins := make(chan int, 1)
	go func() {
		tins <- 1
		tins <- 2
		close(tins)
	}()
	go func() {
		for range tins {
		}
	}()

	shoes := make(chan int, 1)
	go func() {
		shoes <- 1
		shoes <- 2
		close(shoes)
	}()
	go func() {
		for range shoes {
		}
	}()

	toys := make(chan int, 1)
	go func() {
		toys <- 1
		toys <- 2
		close(toys)
	}()
	go func() {
		for range toys {
		}
	}()

	tools := make(chan int, 1)
	go func() {
		tools <- 1
		tools <- 2
		close(tools)
	}()
	go func() {
		for range tools {
		}
	}()

	// Whoever finishes first on the last belt marks it as shut.
	glass := make(chan int, 1)
	shut := make(chan struct{})
	finish := func() {
		select {
		case <-shut:
		default:
			close(shut) // want no-double-close `close(shut)`
		}
	}
	go func() {
		glass <- 1
		glass <- 2
		close(glass)
		finish()
	}()
	go func() {
		for range glass {
		}
		finish()
	}()
}
