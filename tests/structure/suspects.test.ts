import path from "node:path";
import { describe, expect, test } from "vitest";
import { planPackage } from "../../src/driver/go.js";
import { loadPackage } from "../../src/go/packages/index.js";
import { positionOf } from "../../src/model/place.js";

const PRELUDE = `package p

import ("context"; "fmt"; "runtime"; "sync/atomic"; "time"; "example.com/unseen")

type request struct { reply chan int }
type server struct { in, out chan int; requests chan request; done, slots chan struct{}; quit, ready chan bool }

func (s *server) Results() chan int { return s.out }
func (s *server) refill() { s.in <- 1 }

func (s *server) subject(ctx context.Context, in, out chan int, r *request, items []int, n int, flag *atomic.Bool) {
`;

/** Checks a function's body, in which a comment such as `// busy-wait` marks the line of each suspect. */
function check(_: string, body: string): void {
  const text = `${PRELUDE}${body}\n}\n`;
  const program = planPackage(loadPackage(path.resolve("unsaved/sample.go"), text));
  expect(program?.selecting).not.toHaveLength(0);
  const found = program && program.suspects.suspects.map(({ kind, site }) => [positionOf(site).line, kind]);
  const marked = text.split("\n").flatMap((line, index) => {
    const kind = /\/\/ ([a-z-]+)$/.exec(line)?.[1];
    return kind ? [[index + 1, kind]] : [];
  });
  expect(found).toEqual(marked);
}

const unlessDone = (statements: string): string => `select { case <-ctx.Done(): return; default: ${statements}\n}`;
const forever = (statements: string): string => `for { ${statements}\n}`;

describe("a send in the default", () => {
  test.each([
    ["of a select on a context", unlessDone("out <- 1 // blocking-default")],
    ["under a condition", forever(unlessDone("if n > 0 { out <- 1 } // blocking-default"))],
    ["on a field of the receiver", "select { case <-s.done: return; default: s.out <- 1 } // blocking-default"],
    [
      "beside a `chan bool` named for stopping",
      forever("select { case <-s.quit: return; default: out <- 1 } // blocking-default"),
    ],
    [
      "beside a case that breaks the loop",
      "loop: for { select { case <-s.done: break loop; default: out <- 1 } } // blocking-default",
    ],
    [
      "on a captured channel with no buffer",
      `c := make(chan int); go func() { ${unlessDone("c <- 1 // blocking-default")} }()`,
    ],
    ["beside an empty done case", "select { case <-s.done: default: out <- 1 } // blocking-default"],
    [
      "that outgrows a fixed buffer",
      `c := make(chan int, 4); unseen.Use(c); ${forever(unlessDone("c <- 1 // blocking-default"))}`,
    ],
  ])("is suspect %s", check);

  test.each([
    ["in a select of its own", unlessDone("select { case out <- 1: case <-ctx.Done(): }")],
    ["in a goroutine", unlessDone("go func() { out <- 1 }()")],
    ["beside a timer", "select { case <-time.After(1): return; default: out <- 1 }"],
    ["beside a data channel", "select { case <-in: return; default: out <- 1 }"],
    ["beside a signal that the loop outlives", forever("select { case <-s.slots: n++; default: out <- 1 }")],
    ["when it answers a request", unlessDone("r.reply <- 1")],
    ["when it puts back a token", `<-s.slots; ${unlessDone("s.slots <- struct{}{}")}`],
    [
      "when it takes a slot that a goroutine frees",
      forever(unlessDone("s.slots <- struct{}{}; go func() { <-s.slots }()")),
    ],
    ["when it has checked for room", unlessDone("if len(out) < cap(out) { out <- 1 }")],
    ["with a buffer for its one value", `c := make(chan int, 1); unseen.Use(c); ${unlessDone("c <- 1")}`],
    ["with a buffer that its goroutine captured", `c := make(chan int, 1); go func() { ${unlessDone("c <- 1")} }()`],
    [
      "with a buffer for its last words",
      `c := make(chan int, 1); go func() { ${forever(unlessDone("c <- 1; return"))} }()`,
    ],
    [
      "with a buffer for failures",
      `c := make(chan int, 9); go func() { ${forever(unlessDone("if unseen.Failed() { c <- 1 }"))} }()`,
    ],
    ["when the done case sends there too", "select { case <-s.done: out <- 0; default: out <- 1 }"],
    ["with a buffer sized to the job", `c := make(chan int, len(items)); for range items { ${unlessDone("c <- 1")} }`],
  ])("is spared %s", check);
});

describe("a send in another case", () => {
  const serving = (arm: string): string => forever(`select { case <-s.done: return; ${arm}\n}`);

  test.each([
    ["after a receive", serving("case v := <-in: out <- v // uncancellable-send")],
    ["of a relay between two fields", serving("case v := <-s.in: s.out <- v // uncancellable-send")],
    ["after a tick", serving("case <-time.After(1): out <- 1 // uncancellable-send")],
    [
      "of an inner select",
      unlessDone("select { case v := <-in: out <- v; case <-s.done: return } // uncancellable-send"),
    ],
  ])("is suspect %s", check);

  test.each([
    ["in the done case itself", "select { case <-s.done: out <- 0; return; case <-in: }"],
    ["when it answers a request", serving("case next := <-s.requests: next.reply <- 1")],
    ["when it answers through a local", serving("case next := <-s.requests: reply := next.reply; reply <- 1")],
    ["when it completes a handshake", "select { case v := <-s.in: s.out <- v; case <-s.done: return }"],
    ["when nothing watches for the end", forever("select { case v := <-in: out <- v; case <-s.ready: }")],
  ])("is spared %s", check);
});

describe("a loop that polls", () => {
  const POLL = "select { case <-s.done: return; default: }";

  test.each([
    ["with an empty default", forever(`${POLL} // busy-wait`)],
    ["a context", forever("select { case <-ctx.Done(): return; default: continue } // busy-wait")],
    ["to send", forever("select { case out <- n: return; default: } // busy-wait")],
    ["and works only on a value", forever("select { case v := <-in: fmt.Println(v); default: } // busy-wait")],
    ["and breaks only the select", forever("select { case <-in: default: break } // busy-wait")],
    ["until a count is reached", "for n > 0 { select { case <-in: n--; default: } } // busy-wait"],
  ])("spins %s", check);

  test.each([
    ["sleeps", forever(`${POLL}; time.Sleep(1)`)],
    ["yields", forever(`${POLL}; runtime.Gosched()`)],
    ["counts", forever(`${POLL}; n++`)],
    ["stores", forever(`${POLL}; items[0] = 1`)],
    ["allocates", forever(`${POLL}; _ = make([]byte, n)`)],
    ["calls", forever(`${POLL}; unseen.Work()`)],
    ["blocks on a channel", forever(`${POLL}; <-in`)],
    ["retries a swap", forever(`${POLL}; if flag.CompareAndSwap(false, true) { return }`)],
    ["works in its condition", `for unseen.Next() { ${POLL} }`],
    ["works on what it sends", forever("select { case out <- unseen.Next(): default: }")],
    ["is bounded", `for i := 0; i < n; i++ { ${POLL} }`],
    ["ranges", `for range items { ${POLL} }`],
    ["leaves when idle", forever("select { case <-in: continue; default: }; break")],
    ["notes that it was idle", forever("got := false; select { case <-in: got = true; default: }; if !got { break }")],
    ["empties a buffer", "for len(in) > 0 { select { case <-in: default: } }"],
    ["drops the oldest value", forever("select { case out <- n: return; default: select { case <-out: default: } }")],
  ])("does not spin when it %s", check);
});

describe("a case that discards a value", () => {
  test.each([
    ["binds the next", "select { case <-in: v := <-in; fmt.Println(v); default: } // dropped-receive"],
    ["passes the next to a method", "select { case <-s.in: s.use(<-s.in); default: } // dropped-receive"],
    ["forwards the next", "select { case <-in: out <- <-in; default: } // dropped-receive"],
    [
      "goes through an accessor",
      "select { case <-s.Results(): fmt.Println(<-s.Results()); default: } // dropped-receive",
    ],
  ])("is suspect when its body %s", check);

  test.each([
    ["reads another channel", "select { case <-in: fmt.Println(<-out); default: }"],
    ["discards the next too", "select { case <-in: <-in; default: }"],
    ["drains the rest", "select { case <-in: for v := range in { fmt.Println(v) }; default: }"],
    ["polls for more", "select { case <-in: select { case v := <-in: fmt.Println(v); default: }; default: }"],
    ["only tests for the close", "select { case <-in: _, ok := <-in; fmt.Println(ok); default: }"],
    ["asks for a fresh value", "select { case <-s.in: s.refill(); fmt.Println(<-s.in); default: }"],
    [
      "takes the value that a nil announced",
      "c := make(chan error, 2); go func() { c <- nil; c <- unseen.Work() }(); select { case <-c: fmt.Println(<-c); default: }",
    ],
    ["moves to another channel", "select { case <-in: in = out; fmt.Println(<-in); default: }"],
  ])("is spared when its body %s", check);
});
