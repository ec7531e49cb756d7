import { describe, expect, test } from "vitest";
import { findingsIn, packageOf } from "../go/in-memory.js";

const inTest = (code: string) => findingsIn(packageOf({ "sample_test.go": code }));

describe("what is done on purpose", () => {
  test("a server's main waits on a context that only its return would cancel", () => {
    const inMain = (work: string) => {
      const code = `func main() {\nctx, cancel := context.WithCancel(context.Background())\ndefer cancel()\n${work}\n<-ctx.Done()\n}`;
      return findingsIn(packageOf(code, { name: "main" }));
    };
    expect(inMain("other.Listen(ctx)")).toEqual([]);
    expect(inMain('fmt.Println("ready")')).toEqual(["deadlock: <-ctx.Done()"]);
  });

  test("a goroutine is meant to end with main, if it loops for ever or main goes on to serve", () => {
    const inMain = (work: string, last: string) =>
      findingsIn(packageOf(`func main() {\ngo func() {\n${work}\n}()\n${last}\n}`, { name: "main" }));
    const [once, forever] = ['fmt.Println("up")', 'for {\ntime.Sleep(time.Second)\nfmt.Println("up")\n}'];
    expect(inMain(once, 'fmt.Println("bye")')).toEqual([expect.stringMatching(/^unjoined-goroutine/)]);
    expect(inMain(forever, 'fmt.Println("bye")')).toEqual([]);
    expect(inMain(once, "other.Serve()")).toEqual([]);
  });

  test("a test hands a function that panics to something that expects it", () => {
    const panics = "func() {\nc := make(chan int)\ndefer close(c)\nclose(c)\n}";
    expect(inTest(`func TestF(t *testing.T) {\nother.MustPanic(t, ${panics})\n}`)).toEqual([]);
    expect(inTest(`func TestF(t *testing.T) {\n${panics}()\n}`)).toEqual(["double-close: defer close(c)"]);
  });

  test("a test's buffer fits the cases of its table", () => {
    const table = (size: number) => `func TestF(t *testing.T) {
for _, each := range []struct{ count int }{{1}, {3}} {
t.Run("", func(t *testing.T) {
c := make(chan int, ${size})
for i := range each.count { c <- i }
})
}
}`;
    expect(inTest(table(3))).toEqual([]);
    expect(inTest(table(1))).toEqual(["deadlock: for i := range each.count { c <- i }"]);
  });

  test("a benchmark spins", () => {
    const spins = (name: string) =>
      `func ${name}(stop chan int) {\nfor {\nselect {\ncase <-stop: return\ndefault:\n}\n}\n}`;
    expect(inTest(spins("BenchmarkF"))).toEqual([]);
    expect(inTest(spins("wait"))).toEqual(["busy-wait: select {"]);
  });

  test("the zero value of a closed channel is only spread", () => {
    const gather = (element: string, use: string) =>
      findingsIn(
        packageOf(`
type batch struct{ items []int }
func F() (all []int) {
	c := make(chan ${element})
	go close(c)
	b := <-c
	return append(all, ${use})
}`),
      );
    expect(gather("batch", "b.items...")).toEqual([]);
    expect(gather("batch", "len(b.items)")).toEqual(["unchecked-receive: b := <-c"]);
    expect(gather("*batch", "b.items...")).toEqual(["unchecked-receive: b := <-c"]);
  });
});
