import { describe, expect, test } from "vitest";
import { findingsIn, packageOf } from "../go/in-memory.js";

const found = (code: string | Record<string, string>) => findingsIn(packageOf(code));

describe("a receive from a field that nothing serves", () => {
  const pool = (rest: string, field = "idle") => `
type Pool struct{ ${field} chan struct{} }
func (p *Pool) Reset() { p.${field} = make(chan struct{}) }
func (p *Pool) Drain() { <-p.${field} }
${rest}`;
  const finding = ["deadlock: func (p *Pool) Drain() { <-p.idle }"];

  test.each([
    ["nothing else uses it", ""],
    ["it is only compared and measured", "func (p *Pool) Busy() bool { return p.idle != nil && len(p.idle) > 0 }"],
    ["it is passed on for receiving", "func watch(c <-chan struct{}) {}\nfunc (p *Pool) Watch() { watch(p.idle) }"],
    ["another type closes its own", "type Lake struct{ idle chan struct{} }\nfunc (l *Lake) End() { close(l.idle) }"],
    ["there is a second wait", "func (p *Pool) Flush() { <-p.idle }"],
  ])("is reported once when %s", (_, rest) => {
    expect(found(pool(rest))).toEqual(finding);
  });

  test.each([
    ["closed", "func End(p *Pool) { close(p.idle) }"],
    ["sent on", "func Poke(p *Pool) { select { case p.idle <- struct{}{}: default: } }"],
    ["closed through an embedding struct", "type Big struct{ *Pool }\nfunc (b Big) End() { close(b.idle) }"],
    ["handed to unseen code", "func (p *Pool) Share() { other.Use(p.idle) }"],
    ["returned", "func (p *Pool) Idle() chan struct{} { return p.idle }"],
    ["given by a caller", "func From(c chan struct{}) *Pool { return &Pool{idle: c} }"],
    ["closed on a value of unknown type", "func End() { close(other.Same(&Pool{}).idle) }"],
  ])("is spared when it is %s", (_, rest) => {
    expect(found(pool(rest))).toEqual([]);
  });

  test("is spared when other packages can reach it, or a sibling cannot be read", () => {
    expect(found(pool("", "Idle"))).toEqual([]);
    expect(findingsIn(packageOf(pool(""), { incomplete: true }))).toEqual([]);
  });

  test("is spared in a test's fake, which may hang on purpose", () => {
    expect(found({ "pool_test.go": pool("") })).toEqual([]);
  });
});

describe("a receive from a local that nothing serves", () => {
  const handler = (body: string, rest = "") =>
    found(`func F() {\nready := make(chan bool)\nother.Handle(func() {\n${body}\n})\n${rest}\n}`);

  test("is reported in a callback that no run enters", () => {
    expect(handler("<-ready\nother.Work()")).toEqual(["deadlock: <-ready"]);
    expect(handler("other.Use(<-ready)")).toEqual(["deadlock: other.Use(<-ready)"]);
  });

  test("is spared when something serves it, it has another way out, or nothing follows it", () => {
    expect(handler("<-ready\nother.Work()", "close(ready)")).toEqual([]);
    expect(handler("<-ready\nother.Work()", "ready = other.Channel()")).toEqual([]);
    expect(handler("select {\ncase <-ready:\ncase <-time.After(1):\n}\nother.Work()")).toEqual([]);
    expect(handler("other.Work()\n<-ready")).toEqual([]);
  });

  test("is reported once when a run shows it too", () => {
    expect(found("func F() {\nready := make(chan bool)\n<-ready\nother.Work()\n}")).toEqual(["deadlock: <-ready"]);
  });
});

describe("a field that is never made", () => {
  const queue = (rest: string, submit = "q.jobs <- job", built = "var Default = &Queue{size: 1}") =>
    found(
      `type Queue struct{ size int; jobs chan int }\nfunc (q *Queue) Submit(job int) {\n${submit}\n}\n${built}\n${rest}`,
    );

  test("is reported at its first plain send or receive", () => {
    expect(queue("func (q *Queue) Take() int { return <-q.jobs }")).toEqual(["deadlock: q.jobs <- job"]);
  });

  test.each([
    ["a keyed literal sets it", "func New(c chan int) *Queue { return &Queue{jobs: c} }"],
    ["a literal sets it by position", "func New(c chan int) Queue { return Queue{1, c} }"],
    ["a literal with no type may", "func New(c chan int) []Queue { return []Queue{{1, c}} }"],
    ["a method sets it", "func (q *Queue) Open(c chan int) { q.jobs = c }"],
    ["its address is taken", "func (q *Queue) Open() { other.Fill(&q.jobs) }"],
    ["it is known to be nil at times", "func (q *Queue) IsOpen() bool { return q.jobs != nil }"],
  ])("is spared when %s", (_, rest) => {
    expect(queue(rest)).toEqual([]);
  });

  test("is spared while nothing builds the struct", () => {
    expect(queue("", undefined, "")).toEqual([]);
  });

  test("is spared under a condition, which may be for tests alone", () => {
    expect(queue("", "if q.size > 0 { q.jobs <- job }")).toEqual([]);
  });
});
