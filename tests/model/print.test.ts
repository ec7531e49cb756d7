import path from "node:path";
import { expect, test } from "vitest";
import { planPackage } from "../../src/driver/go.js";
import { loadPackage } from "../../src/go/packages/index.js";
import { listingOf as printPlan } from "../../src/driver/analyse.js";

function listingOf(text: string): string {
  const program = planPackage(loadPackage(path.resolve("unsaved/main.go"), text));
  return program ? printPlan(program) : "";
}

test("lists a root and the routines that it reaches, each once", () => {
  const listing = listingOf(`package main

func count(out chan int, n int) {
	if n > 0 {
		out <- n
		count(out, n-1)
	}
}

func unrelated() {}

func main() {
	numbers := make(chan int, 2)
	go func() {
		defer close(numbers)
		count(numbers, 3)
	}()
	select {
	case n, ok := <-numbers:
		println(n, ok)
	default:
	}
}
`);
  expect(listing).toContain("root main ");
  expect(listing).toContain("let numbers = channel(2)");
  expect(listing).toContain("spawn func@14()");
  expect(listing).toContain("case receive numbers -> n, ok {");
  expect(listing).toContain(
    "// main.go:3\nroutine count(out, n) {\n  if (n > 0) {\n    send out <- n\n    count(out, (n - 1))\n  }\n}",
  );
  expect(listing.match(/routine count/g)).toHaveLength(1);
  expect(listing).not.toContain("unrelated");
});

test("follows methods called through an interface, and leaves out the runtime's own code", () => {
  const listing = listingOf(`package main

import "sync"

type stopper interface{ stop() }
type worker struct{ quit chan bool }

func (w *worker) stop() { close(w.quit) }

func main() {
	var mu sync.Mutex
	var s stopper = &worker{quit: make(chan bool)}
	mu.Lock()
	s.stop()
}
`);
  expect(listing).toContain("routine (w) worker.stop() {\n  close w.quit\n}");
  expect(listing).toContain("Lock()");
  expect(listing).not.toMatch(/routine .*Lock/);
});

test("tells apart the variables of one routine that share a name", () => {
  const listing = listingOf(
    "package main\nfunc main() {\nc := make(chan int)\n{\nc := make(chan int, 1)\nc <- 1\n}\nclose(c)\n}\n",
  );
  expect(listing).toMatch(/send c'2 <- 1\s+close c\n/);
});
