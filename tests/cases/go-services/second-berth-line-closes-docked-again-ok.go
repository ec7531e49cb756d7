package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

type ferry struct {
	docked chan struct{}
	berth  string
	once   sync.Once
}

func (f *ferry) listen(radio io.Reader) {
	lines := bufio.NewReader(radio)
	var kind, detail string
	for {
		line, err := lines.ReadString('\n')
		if err != nil {
			return
		}
		line = strings.TrimSpace(line)
		if line == "" {
			if detail != "" {
				f.handle(kind, detail)
				kind, detail = "", ""
			}
			continue
		}
		if rest, ok := strings.CutPrefix(line, "kind="); ok {
			kind = rest
		} else if rest, ok := strings.CutPrefix(line, "detail="); ok {
			detail = rest
		}
	}
}

func (f *ferry) handle(kind, detail string) {
	switch kind {
	case "berth":
		f.once.Do(func() {
			f.berth = detail
			close(f.docked)
		})
	case "weather":
		fmt.Println(detail)
	}
}

func main() {
	f := &ferry{docked: make(chan struct{})}
	go f.listen(strings.NewReader("kind=berth\ndetail=4\n\nkind=berth\ndetail=5\n\n"))
	select {
	case <-f.docked:
	case <-time.After(time.Second):
	}
	time.Sleep(20 * time.Millisecond)
}
