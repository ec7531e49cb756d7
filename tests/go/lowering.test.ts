import { describe, expect, test } from "vitest";
import { planPackage } from "../../src/driver/go.js";
import type { GoPackage } from "../../src/go/packages/index.js";
import { walk } from "../../src/model/walk.js";
import { findingsIn, packageOf } from "./in-memory.js";

function rootsOf(pkg: GoPackage) {
  return planPackage(pkg)?.slices.map(({ root: { kind, routine } }) => `${kind} ${routine.name ?? "literal"}`);
}

describe("roots", () => {
  test("a package with no channel has no model", () => {
    expect(planPackage(packageOf("func F() int { return 1 }"))).toBeUndefined();
  });

  test("are the lowest functions that both come by a channel and use it, or are handed it", () => {
    const pkg = packageOf(`
      func open() chan int { c := make(chan int); go func() { c <- 1 }(); return c }
      func drop() { open() }
      func read() int { return <-open() }
      func above() { read() }
      func unused() chan int { return make(chan int) }
      func relay(in, out chan int) { out <- <-in }
      func init() { go func() { go func() { close(make(chan int)) }() }() }`);
    expect(rootsOf(pkg)).toEqual(["function read", "function open", "function drop", "function literal"]);
  });

  test("include those that have a method fill in a field, or start goroutines on a package's channel", () => {
    const pkg = packageOf(`
      var events = make(chan int)
      func publish() { events <- 1 }
      func start() { go publish() }
      type pipe struct{ c chan int }
      func (p *pipe) allocate() { p.c = make(chan int) }
      func (p *pipe) prepare() { p.allocate() }
      func use() { p := &pipe{}; p.prepare(); <-p.c }`);
    expect(rootsOf(pkg)).toEqual(["publish", "start", "use"].map((name) => `function ${name}`));
  });

  test.each([
    ["var ready chan int", ["deadlock: func F() { ready <- 1 }"]],
    ["var Ready chan int; var ready = Ready", []],
    ["var ready chan int; func set(c chan int) { ready = c }", []],
  ])("a package variable is nil only if nothing can set it: %s", (declarations, expected) => {
    expect(findingsIn(packageOf(`${declarations}\nfunc F() { ready <- 1 }`))).toEqual(expected);
  });

  test("include those that use a channel they close, wherever it was made", () => {
    const pkg = packageOf(`
      func twice(c chan int) { defer close(c); close(c) }
      func each(c, d chan int) { close(c); close(d) }
      func handle(s *other.Stream) { other.Serve(func() { close(s.C); s.C <- 1 }) }`);
    expect(rootsOf(pkg)).toEqual(["function twice", "function handle", "function literal"]);
    expect(findingsIn(pkg).map((finding) => finding.split(":")[0])).toEqual(["double-close", "send-after-close"]);
  });

  test("only tests contribute when they are in the package", () => {
    const files = {
      "a.go": "func open() chan int { return make(chan int) }",
      "a_test.go": "func TestA() { <-open() }",
    };
    expect(rootsOf(packageOf(files))).toEqual(["test TestA"]);
  });

  test.each([
    ["var _ = start()", []],
    ["func init() { start() }", []],
    ["", ["deadlock: <-ready"]],
  ])("main runs after `%s`", (initialization, expected) => {
    const code = `var ready = make(chan int)
      func start() bool { close(ready); return true }
      ${initialization}
      func main() {
        <-ready
      }`;
    expect(findingsIn(packageOf(code, { name: "main" }))).toEqual(expected);
  });

  test("a missing sibling may use any package variable, but no local", () => {
    const code = `var ready = make(chan int)
      func main() { <-ready }
      func local() { c := make(chan int); c <- 1 }`;
    expect(findingsIn(packageOf(code, { name: "main", incomplete: true }))).toEqual([expect.stringContaining("local")]);
  });
});

describe("the life of an object", () => {
  const worker = (stop: string, more = "") =>
    packageOf(`
      type Worker struct{ jobs chan int; quit, done chan struct{} }
      func New() *Worker { return &Worker{make(chan int), make(chan struct{}), make(chan struct{})} }
      func (w *Worker) Start() { go w.loop() }
      func (w *Worker) loop() {
        defer close(w.done)
        for { select { case <-w.jobs: case <-w.quit: return } }
      }
      func (w *Worker) Stop() {
        ${stop}
      }
      ${more}`);

  test("a stop that hangs is certain", () => {
    expect(findingsIn(worker("<-w.done; close(w.quit)"))).toEqual([expect.stringContaining("<-w.done")]);
    expect(findingsIn(worker("close(w.quit); <-w.done"))).toEqual([]);
  });

  test.each([
    "func (w *Worker) Quit() chan struct{} { return w.quit }",
    "func interrupt(w *Worker) { close(w.quit) }",
    "func (w *Worker) Watch() { go func() { close(w.quit) }() }",
  ])("but not beside `%s`", (more) => {
    expect(findingsIn(worker("<-w.done", more))).toEqual([]);
  });

  test("a method that the constructor starts is not called again", () => {
    const pump = (start: string) =>
      packageOf(`
      type Pump struct{ done chan struct{} }
      func Open() *Pump { p := &Pump{make(chan struct{})}; ${start}; return p }
      func (p *Pump) Run() { other.Work(); close(p.done) }
      func (p *Pump) Wait() { <-p.done }`);
    expect(findingsIn(pump("go p.Run()"))).toEqual([]);
    expect(findingsIn(pump("go func() { close(p.done) }()"))).toEqual([expect.stringMatching(/^double-close/)]);
  });

  test("a constructor may return an interface, and other types may have fields of the same name", () => {
    const pkg = packageOf(`
      type Closer interface{ Close() }
      type pump struct{ done chan struct{} }
      func Open() Closer { p := &pump{make(chan struct{})}; go func() {}(); return p }
      func (p *pump) Close() { <-p.done }
      type valve struct{ done chan struct{} }
      func (v *valve) shut() { close(v.done) }`);
    expect(findingsIn(pkg)).toEqual(["deadlock: func (p *pump) Close() { <-p.done }"]);
  });

  test("an operation that hangs during the stop is possible", () => {
    const submitting = (send: string) => worker("close(w.quit); <-w.done", `func (w *Worker) Submit() { ${send} }`);
    const guarded = submitting("select { case w.jobs <- 1: case <-w.quit: }");
    expect(findingsIn(submitting("w.jobs <- 1"))).toEqual([]);
    expect(findingsIn(submitting("w.jobs <- 1"), { certain: false })).toEqual([expect.stringContaining("Submit")]);
    expect(findingsIn(guarded, { certain: false })).toEqual([]);
  });
});

describe("a receive is unchecked when its value is data that nothing tests", () => {
  test.each([
    ["int", "use(<-c)", true],
    ["int", "total += <-c", true],
    ["int", "v := <-c; if v != wanted { use(v) }", true],
    ["*job", "select { case j := <-c: j.run() }", true],
    ["int", "<-c", false],
    ["int", "v := <-c; return v", false],
    ["int", "v, ok := <-c; use(v, ok)", false],
    ["int", "v := <-c; if v > 0 { use(v) }", false],
    ["*job", "var j *job; j = <-c; if j == nil { return }; use(j)", false],
    ["job", "j := <-c; if j.valid() { use(j) }", false],
    ["[]int", "for _, v := range <-c { use(v) }", false],
    ["error", "use(<-c)", false],
    ["bool", "use(<-c)", false],
  ])("chan %s: %s", (element, statements, expected) => {
    const program = planPackage(packageOf(`func F(total, wanted int) { c := make(chan ${element}); ${statements} }`));
    const verdicts = [];
    walk(program.slices[0].root.routine.body, {
      statement(statement) {
        const operation = statement.kind === "select" ? statement.cases[0].operation : statement;
        if (operation.kind === "receive") verdicts.push(operation.site.unchecked);
      },
    });
    expect(verdicts).toEqual([expected]);
  });
});

describe("a fault is still found beside", () => {
  const times = (count: number, text: (i: number) => string) =>
    Array.from({ length: count }, (_, i) => text(i)).join("");

  test.each([
    ["a sum of 10,000 terms", `_ = n${" + n".repeat(10_000)}`],
    ["10,000 alternatives", `_ = n == 0${" || n == 1".repeat(10_000)}`],
    ["10,000 comparisons", `_ = true${" == (n > 0)".repeat(10_000)}`],
    ["a chain of 10,000 calls", `other.New()${".Next()".repeat(10_000)}`],
    ["2,000 else-if arms", `${times(2000, (i) => `if n := n; n == ${i} { n++ } else `)}{}`],
    ["2,000 cases", `switch n { ${times(2000, (i) => `case ${i}: n++;`)} }`],
    ["5,000 variables, each from the last", `v0 := n; ${times(5000, (i) => `v${i + 1} := v${i};`)}`],
    ["900 nested blocks", "for {".repeat(900) + "}".repeat(900)],
    ["450 nested functions", "func() { n++; _ = make(chan int);".repeat(450) + "}()".repeat(450)],
    ["900 nested literals", `type T []T; _ = T${"{".repeat(900)}${"}".repeat(900)}`],
    ["types that contain themselves", "type A [2]A; type S struct{ S }; var a A; var s S; t := s; _, _ = a, t.S.S"],
    [
      "code that does not compile",
      "close(); x, y := 1; break; continue nowhere; goto nowhere; 1 = 2; <-n; n.x(); for a, b := range F {}",
    ],
  ])("%s", (_, statements) => {
    const code = `func F(n int) {
      c := make(chan int)
      close(c)
      close(c) // again
      ${statements}
    }`;
    expect(findingsIn(packageOf(code))).toEqual(["double-close: close(c) // again"]);
  });
});
