// The harness runs one generated program many times under different schedules.
//
// Usage: harness PROGRAM RUNS INPUT...
//
// The runs take the inputs in turn. After each run that leaves goroutines blocked it writes their stacks to standard
// error, followed by a line of dashes. A panic ends the process in the usual way.
package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

const (
	// A run with more statements than this is taken to be endless, and shows nothing.
	stepLimit = 2000
	// Blocked goroutines cannot be removed, and each one slows the runs that follow.
	leakLimit = 40
)

var (
	header  = regexp.MustCompile(`^goroutine (\d+) .*?\[([^\]]*)\]`)
	blocked = regexp.MustCompile(`^(chan |select|sync\.|semacquire)`)

	// One goroutine runs at a time. Atomics here would order the program's own accesses and hide its races.
	random, pauseOdds, steps, ticks uint64

	stackBuffer = make([]byte, 1<<20)
)

//go:norace
func below(limit uint64) uint64 {
	random = random*6364136223846793005 + 1442695040888963407
	return (random >> 33) % limit
}

//go:norace
func reset(run int) {
	random, steps = uint64(run), 0
	pauseOdds = 2 << below(4)
}

// perturb comes before every statement. It sometimes lets the other goroutines get a little or a long way ahead.
//
//go:norace
func perturb() {
	ticks++
	if steps++; steps > stepLimit {
		select {}
	}
	if below(pauseOdds) == 0 {
		for turns := 1 << below(8); turns > 0; turns-- {
			ticks++
			runtime.Gosched()
		}
	}
}

//go:norace
func endless() bool { return steps > stepLimit }

//go:norace
func progressed() bool {
	before := ticks
	runtime.Gosched()
	return ticks != before
}

// settle waits until every other goroutine has ended or is blocked, and returns their stacks by id. The snapshot
// stops the world and the programs use no timers, so a goroutine that is blocked then is blocked for good.
func settle() map[string]string {
	for {
		for progressed() {
		}
		stacks, running := map[string]string{}, false
		all := string(stackBuffer[:runtime.Stack(stackBuffer, true)])
		for _, stack := range strings.Split(all, "\n\n")[1:] {
			match := header.FindStringSubmatch(stack)
			stacks[match[1]] = stack
			running = running || !blocked.MatchString(match[2])
		}
		if !running {
			return stacks
		}
	}
}

func argument(position int) int {
	number, err := strconv.Atoi(os.Args[position])
	if err != nil {
		panic(err)
	}
	return number
}

func main() {
	runtime.GOMAXPROCS(1)
	// A goroutine that helps the collector waits in a way that looks like being blocked.
	debug.SetGCPercent(-1)
	program, runs := programs[argument(1)], argument(2)
	leaked := map[string]string{}
	for run := 0; run < runs && len(leaked) < leakLimit; run++ {
		reset(run)
		input := argument(3 + run%(len(os.Args)-3))
		go program(input)
		earlier := leaked
		leaked = settle()
		if endless() {
			fmt.Fprint(os.Stderr, "endless\n----\n")
		} else if len(leaked) > len(earlier) {
			fmt.Fprintln(os.Stderr, "input", input)
			for id, stack := range leaked {
				if earlier[id] == "" {
					fmt.Fprint(os.Stderr, stack, "\n\n")
				}
			}
			fmt.Fprint(os.Stderr, "----\n")
		}
	}
}
