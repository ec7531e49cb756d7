package journal

type Journal struct {
	lines chan string
	quit  chan struct{}
}

func (j *Journal) Init(write func(string)) {
	j.lines, j.quit = make(chan string, 16), make(chan struct{})
	go func() {
		for {
			select {
			case line := <-j.lines:
				write(line)
			case <-j.quit:
				return
			}
		}
	}()
}

func (j *Journal) Add(line string) { j.lines <- line } // want possibly no-leaked-sender `j.lines <- line`

func (j *Journal) Stop() { close(j.quit) }
