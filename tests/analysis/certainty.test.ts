import { describe, expect, test } from "vitest";
import { findingsIn, packageOf } from "../go/in-memory.js";

const certain = (code: string, path = "sample.go") => findingsIn(packageOf({ [path]: code }));
const possible = (code: string, path = "sample.go") => findingsIn(packageOf({ [path]: code }), { certain: false });

describe("unknown conditions", () => {
  const startsThenWaits = (start: string, wait: string, between = "") => `import "strings"
func F(a, b bool, n int, s *other.Settings) {
	done := make(chan int)
	if ${start} {
		go func() { close(done) }()
	}
	${between}
	if ${wait} {
		<-done
	}
}`;

  test.each([
    ["a", "a"],
    ["s.Async", "s.Async"],
    ["n > 0", "n >= 1"],
    ["n > 0", "n > 5"],
    ["n != 3", "!(n == 3)"],
    ["s.Hook != nil", "nil != s.Hook"],
    ['strings.HasPrefix(s.Name, "x")', 'strings.HasPrefix(s.Name, "x")'],
  ])("`%s` agrees with `%s`", (start, wait) => {
    expect([...certain(startsThenWaits(start, wait)), ...possible(startsThenWaits(start, wait))]).toEqual([]);
  });

  test("a finding may rest on one", () => {
    expect(certain(startsThenWaits("a", "true"))).toEqual(["deadlock: <-done"]);
  });

  test("one that rests on two is only possible", () => {
    expect(certain(startsThenWaits("a", "b"))).toEqual([]);
    expect(possible(startsThenWaits("a", "b"))).toEqual(["deadlock: <-done"]);
  });

  test("one that leads to the fault either way is not counted", () => {
    const unrelated = "log := make(chan int, 2)\nif b { log <- 1 }\nif n > 0 { log <- 2 }";
    expect(certain(startsThenWaits("a", "true", unrelated))).toEqual(["deadlock: <-done"]);
  });

  test("getting past a guard is not counted", () => {
    expect(certain(startsThenWaits("a", "true", "if b { return }\nif n < 0 { return }"))).toEqual(["deadlock: <-done"]);
  });

  test("one on a field that the function keeps up is a long shot", () => {
    const code = (upkeep: string) => `
type pool struct{ size int }
func (p *pool) F() {
	done := make(chan int)
	if p.size == 0 {
		go close(done)
		${upkeep}
	}
	<-done
	other.Use(p)
}`;
    expect(certain(code(""))).toEqual(["deadlock: <-done"]);
    expect(certain(code("p.size++"))).toEqual([]);
  });

  test("none counts when the fault follows a close in a straight line", () => {
    const code = (between: string) => `
func TestF(t *testing.T) {
	c := make(chan int)
	if other.A() && other.B() {
		close(c)
		${between}
		close(c) // again
	}
}`;
    expect(certain(code(""), "sample_test.go")).toEqual(["double-close: close(c) // again"]);
    expect(certain(code("if other.C() { return }"), "sample_test.go")).toEqual([]);
  });

  test("a switch with no default may cover every value", () => {
    const code = `
func F(kind int) {
	done := make(chan int)
	switch kind {
	case 1:
		close(done)
	case 2:
		go close(done)
	}
	<-done
}`;
    expect([...certain(code), ...possible(code)]).toEqual([]);
  });
});

describe("failed calls", () => {
  const body = `{
	result := make(chan int)
	go func() {
		if err := other.Dial(); err != nil {
			return
		}
		result <- 1
	}()
	<-result
}`;

  test("are ordinary in a function", () => {
    expect(certain(`func F() ${body}`)).toEqual(["deadlock: <-result"]);
  });

  test("are not forced by a loop that outruns the model", () => {
    const code = `
func TestF(t *testing.T) {
	lines := make(chan int)
	go func() {
		for {
			if err := other.Accept(); err != nil { return }
			go func() { for other.Read() == nil { lines <- 1 } }()
		}
	}()
	<-lines
	other.Use(lines)
}`;
    expect(certain(code, "sample_test.go")).toEqual([]);
  });

  test("are a guess in a test", () => {
    expect(certain(`func TestF(t *testing.T) ${body}`, "sample_test.go")).toEqual([]);
    expect(possible(`func TestF(t *testing.T) ${body}`, "sample_test.go")).toEqual(["deadlock: <-result"]);
  });
});

describe("unknown sizes", () => {
  const scatter = (capacity: string, spawned: string, collected: string) => `
func F(items []int, s *other.Settings) {
	results := make(chan int, ${capacity})
	for i := 0; i < ${spawned}; i++ {
		go func() { results <- 1 }()
	}
	for i := 0; i < ${collected}; i++ {
		<-results
	}
}`;

  test.each([
    ["0", "len(items)", "len(items)"],
    ["0", "len(items)", "s.Count"],
    ["0", "len(items)+1", "1+len(items)"],
    ["len(items)", "len(items)", "0"],
    ["s.Room", "5", "0"],
  ])("never disagree: room for %s, %s sent, %s received", (capacity, spawned, collected) => {
    expect(certain(scatter(capacity, spawned, collected))).toEqual([]);
  });

  test("an empty input is ordinary", () => {
    expect(certain(scatter("len(items)", "len(items)", "1"))).toEqual(["deadlock: <-results"]);
  });

  test("no workers is not", () => {
    expect(certain(scatter("s.Count", "s.Count", "1"))).toEqual([]);
  });

  test("an input can outgrow a pool whose workers give up", () => {
    const code = (onError: string) => `
func F(items []int, workers int) {
	jobs := make(chan int)
	for i := 0; i < workers; i++ {
		go func() {
			for job := range jobs {
				if err := other.Do(job); err != nil { ${onError} }
			}
		}()
	}
	for _, item := range items {
		jobs <- item
	}
	close(jobs)
}`;
    expect(certain(code("return"))).toEqual(["deadlock: jobs <- item"]);
    expect(certain(code("continue"))).toEqual([]);
  });

  test("an input can outgrow a small buffer", () => {
    expect(certain(scatter("2", "len(items)", "0"))).toEqual(["leaked-sender: go func() { results <- 1 }()"]);
  });
});

describe("unseen code", () => {
  test("reaches a private field only through the package's own methods", () => {
    const code = (method: string) => `
type holder struct{ c chan int }
func (h *holder) ${method}
func F() int {
	c := make(chan int)
	other.Use(&holder{c})
	return <-c
}`;
    expect(certain(code("Size() int { return len(h.c) }"))).toEqual(["deadlock: return <-c"]);
    expect(certain(code("Ring() { h.c <- 1 }"))).toEqual([]);
    expect(certain(code("Bell() chan int { return h.c }"))).toEqual([]);
  });

  test.each([
    ["the channel", "other.Use(c)"],
    ["a struct that holds it", "other.Use(&holder{c})"],
    ["a closure over it", "other.Use(func() { c <- 1 })"],
    ["an object that it is stored in later", "h := &holder{}\nother.Use(h)\nh.C = c"],
    ["a field of a parameter", "p.C = c"],
  ])("may serve a channel when it has %s", (_, handOver) => {
    const code = (line: string) => `
type holder struct{ C chan int }
func F(p *holder) int {
	c := make(chan int)
	${line}
	return <-c
}`;
    expect(certain(code(handOver))).toEqual([]);
    expect(certain(code("other.Use(1)"))).toEqual(["deadlock: return <-c"]);
  });

  test("does not excuse a second close", () => {
    const code = "func F() {\nc := make(chan int)\nother.Use(c)\ndefer close(c)\nclose(c)\n}";
    expect(certain(code)).toEqual(["double-close: defer close(c)"]);
  });

  test("is not assumed to act on a channel at the worst moment", () => {
    const code = `
func F() {
	stop, result := make(chan int), make(chan int)
	other.Use(func() { <-stop })
	go func() { result <- 1 }()
	select {
	case <-stop:
	case <-result:
	}
}`;
    expect(certain(code)).toEqual([]);
  });

  test("does not make a timer's function run twice", () => {
    const code = `
func F() *time.Timer {
	expired := make(chan int)
	return time.AfterFunc(time.Second, func() { close(expired) })
}`;
    expect([...certain(code), ...possible(code)]).toEqual([]);
  });

  test("may end a context that follows one of the user's own", () => {
    const code = `
type custom struct{ done chan struct{} }
func (c *custom) Done() <-chan struct{} { return c.done }
func F() {
	ctx, cancel := context.WithCancel(&custom{make(chan struct{})})
	defer cancel()
	<-ctx.Done()
}`;
    expect(certain(code)).toEqual([]);
  });

  test("may replace a channel of an unknown object between two closes", () => {
    const code = (between: string) => `
type holder struct{ c chan int }
func F(h *holder) {
	_ = make(chan int)
	close(h.c)
	${between}
	close(h.c) // again
}`;
    expect(certain(code("other.Reset(h)"))).toEqual([]);
    expect(certain(code(""))).toEqual(["double-close: close(h.c) // again"]);
  });

  test("an item of an unknown map is another channel once it is replaced", () => {
    const code = `
func F(waiters map[string]chan int, key string) {
	close(waiters[key])
	waiters[key] = make(chan int)
	close(waiters[key])
}`;
    expect(certain(code)).toEqual([]);
  });
});

test("a logger does not serve the channels of what it prints", () => {
  const giving = (call: string) =>
    findingsIn(
      packageOf(`
type job struct{ done chan int }
func (j *job) Wait() { <-j.done }
func F(logger *other.Logger) {
	j := &job{make(chan int)}
	go func() { j.done <- 1 }()
	${call}
}`),
    );
  expect(giving('logger.Infof("left %v", j)')).toEqual(["leaked-sender: go func() { j.done <- 1 }()"]);
  expect(giving('other.Warnf("left %v", j)')).toEqual(["leaked-sender: go func() { j.done <- 1 }()"]);
  expect(giving('logger.Track("left", j)')).toEqual([]);
});
