import { describe, expect, test } from "vitest";
import { analyse } from "../../src/driver/analyse.js";
import { planPackage } from "../../src/driver/go.js";
import { textOf } from "../../src/model/place.js";
import { findingsIn, packageOf } from "../go/in-memory.js";

const analysisOf = (code: string) => analyse(planPackage(packageOf(code)));
const found = (code: string) => findingsIn(packageOf(code));

describe("the budget", () => {
  const workers = Array.from({ length: 40 }, (_, n) => `go func() { c <- ${n} }()`).join("\n");
  const crowd = (fault: string) => `
func F() {
	c, lost := make(chan int), make(chan int)
	${fault}
	${workers}
	${"<-c\n".repeat(40)}
	close(c)
}`;

  test("a root that runs out is counted, and claims nothing", () => {
    expect(analysisOf(crowd(""))).toMatchObject({ findings: [], statistics: { roots: { complete: 0, cut: 1 } } });
  });

  test("a root that runs out keeps what it found", () => {
    expect(found(crowd("go func() { lost <- 1 }()"))).toEqual(["leaked-sender: go func() { lost <- 1 }()"]);
  });

  test.each([
    ["an endless counter", "go func() { for n := 0; ; n++ { select { case c <- n: case <-stop: return } } }()\n<-c"],
    ["a long loop that is beside the point", "sum := 0\nfor i := 0; i < 1e9; i++ { sum += i }\nother.Use(sum)"],
    ["a long loop over channels of its own", "for i := 0; i < 1e6; i++ { d := make(chan int)\ngo close(d)\n<-d }"],
    ["many conditions that are beside the point", "if other.Ask() { other.Tell() }\n".repeat(60)],
    ["checks that end the process", "if other.Ask() { log.Fatal(c) }\nif other.Ask() { panic(c) }\n".repeat(300)],
    ["a defer in an endless loop", "for { defer other.Tell(c)\nif other.Ask() { return } }"],
    ["twin workers", "for range 30 { go func() { c <- 1 }() }\nfor range 30 { <-c }"],
  ])("is not spent on %s", (_, code) => {
    const analysis = analysisOf(`func F() {\nc, stop := make(chan int), make(chan int)\ndefer close(stop)\n${code}\n}`);
    expect(analysis).toMatchObject({ findings: [], cut: [] });
  });
});

describe("a miniature", () => {
  const pool = ({ added = "40", received = "40", buffer = "0" }) => `
func F() {
	c := make(chan int, ${buffer})
	var wg sync.WaitGroup
	wg.Add(${added})
	for i := 0; i < 40; i++ {
		go func() { wg.Done(); c <- i }()
	}
	for i := 0; i < ${received}; i++ {
		<-c
	}
	wg.Wait()
}`;

  test("stands in for a crowd, and is counted apart", () => {
    const statistics = { roots: { complete: 0, miniature: 1, cut: 0 } };
    expect(analysisOf(pool({}))).toMatchObject({ findings: [], statistics });
  });

  test("does not hide counts that differ", () => {
    expect(found(pool({ received: "39" }))).toEqual(["leaked-sender: go func() { wg.Done(); c <- i }()"]);
    expect(found(pool({ received: "41" }))).toEqual(["deadlock: <-c"]);
  });

  test("reports nothing that only its own numbers cause", () => {
    expect(analysisOf(pool({ received: "10", buffer: "30" })).findings).toEqual([]);
  });

  test("does not count if its wait group never ends", () => {
    expect(analysisOf(pool({ added: "25); wg.Add(15" })).statistics.roots).toMatchObject({ miniature: 0, cut: 1 });
  });
});

describe("tasks that never end", () => {
  test("do not hide one that is stuck", () => {
    const code = `
func F() {
	lost := make(chan int)
	go func() { for range time.Tick(time.Second) {} }()
	go func() { lost <- 1 }()
}`;
    expect(found(code)).toEqual(["leaked-sender: go func() { lost <- 1 }()"]);
  });

  describe("that tick until they are told to stop", () => {
    const ticking = (rest: string, name = "F") => `
func ${name}(client other.Client) any {
	stop := make(chan bool)
	go func() {
		ticker := time.NewTicker(time.Second)
		for {
			select { case <-stop: return; case <-ticker.C: client.Beat() }
		}
	}()
	${rest}
}`;

    test("have leaked once nothing can tell them", () => {
      expect(found(ticking("if client.Work() != nil { return nil }\nclose(stop)\nreturn nil"))).toEqual([
        "deadlock: select { case <-stop: return; case <-ticker.C: client.Beat() }",
      ]);
    });

    test.each([
      ["a deferred close", "defer close(stop)\nreturn client.Work()"],
      ["the caller", "return func() { close(stop) }"],
      ["another goroutine", "go func() { client.Work()\nclose(stop) }()\nreturn nil"],
    ])("have not while %s can", (_, rest) => {
      expect(found(ticking(rest))).toEqual([]);
    });

    test("may last as long as the process that starts them", () => {
      expect(found(ticking("return nil", "init"))).toEqual([]);
    });
  });

  test("do not keep a sleeper from waking", () => {
    const code = `
func F() {
	stop := make(chan int)
	go func() { for { select { case <-stop: return; default: other.Work() } } }()
	time.Sleep(time.Second)
	defer close(stop)
	close(stop)
}`;
    expect(found(code)).toEqual(["double-close: defer close(stop)"]);
  });
});

describe("the runtime's own rules", () => {
  test("a shorter sleep ends first", () => {
    const code = (first: number, second: number) => `
func F() {
	c := make(chan int, 1)
	go func() { time.Sleep(${first}); c <- 1 }()
	time.Sleep(${second})
	close(c)
}`;
    expect(found(code(1, 100))).toEqual([]);
    expect(found(code(100, 1))).toEqual(["send-after-close: go func() { time.Sleep(100); c <- 1 }()"]);
  });

  test("a goroutine may not have reached its receive, unless time has passed", () => {
    const code = (pause: string) => `
func F() {
	c := make(chan int)
	go func() { <-c }()
	${pause}
	select { case c <- 1: default: }
}`;
    expect(found(code(""))).toEqual(["deadlock: go func() { <-c }()"]);
    expect(found(code("time.Sleep(1)"))).toEqual([]);
  });

  test("a Wait before the first Add returns at once", () => {
    const code = `
func F() {
	var wg sync.WaitGroup
	out := make(chan int, 1)
	go func() { wg.Wait(); close(out) }()
	wg.Add(1)
	go func() { defer wg.Done(); out <- 1 }()
}`;
    expect(found(code)).toEqual(["send-after-close: go func() { defer wg.Done(); out <- 1 }()"]);
  });

  test("a nil channel blocks, even one that is an absent key's", () => {
    const code = 'func F() {\nbyName := map[string]chan int{}\nfor v := range byName["a"] {\nother.Use(v)\n}\n}';
    expect(found(code)).toEqual(['unclosed-range: for v := range byName["a"] {']);
  });

  test("closing nil panics", () => {
    expect(found("func F() {\nvar c chan int\nclose(c)\n}")).toEqual(["double-close: close(c)"]);
  });
});

describe("a worker left idle", () => {
  const code = (head: string) =>
    `func ${head} {\njobs := make(chan int)\ngo func() { for range jobs {} }()\njobs <- 1\n}`;
  const foundIn = (head: string) => findingsIn(packageOf({ "sample_test.go": code(head) }));

  test.each(["F()", "TestF(t *testing.T)"])("has leaked from %s", (head) => {
    expect(foundIn(head)).toEqual(["unclosed-range: go func() { for range jobs {} }()"]);
  });

  test.each(["init()", "ExampleF()"])("may last as long as the process that %s stands for", (head) => {
    expect(foundIn(head)).toEqual([]);
  });
});

describe("one defect, one report", () => {
  test("what waits behind a stuck task is not reported", () => {
    const code = `
func F() {
	in, out, done := make(chan int), make(chan int), make(chan int)
	go func() { defer close(out); for v := range in { out <- v } }()
	go func() { defer close(done); for range out {} }()
	in <- 1
	<-done
}`;
    expect(found(code)).toEqual(["unclosed-range: go func() { defer close(out); for v := range in { out <- v } }()"]);
  });

  test("a close in each worker is one mistake", () => {
    const code = "func F() {\nc := make(chan int, 2)\nfor range 2 {\ngo func() {\nc <- 1\nclose(c)\n}()\n}\n}";
    expect(found(code)).toEqual(["double-close: close(c)"]);
  });

  test("two callers of one producer each get theirs", () => {
    const caller = (name: string) =>
      `func ${name}() {\nc := make(chan int)\ngo produce(c)\nfor range c {} // ${name}\n}\n`;
    expect(found(`func produce(c chan int) { c <- 1 }\n${caller("F")}${caller("G")}`)).toEqual([
      "unclosed-range: for range c {} // F",
      "unclosed-range: for range c {} // G",
    ]);
  });

  test("unrelated defects each get theirs", () => {
    const code = "func F() {\na, b := make(chan int), make(chan int)\ngo func() { a <- 1 }()\ngo func() { <-b }()\n}";
    expect(found(code).sort()).toEqual(["deadlock: go func() { <-b }()", "leaked-sender: go func() { a <- 1 }()"]);
  });

  test("parking is deliberate when something goes on and nothing follows", () => {
    const code = (start: string, rest = "") => `func F() {\nforever := make(chan int)\n${start}\n<-forever\n${rest}}`;
    expect(found(code("go other.Serve()"))).toEqual([]);
    expect(found(code("go other.Serve()", "other.Work()\n"))).toEqual(["deadlock: <-forever"]);
    expect(found(code("go fmt.Println(1)"))).toEqual(["deadlock: <-forever"]);
  });
});

test("the witness is the shortest run", () => {
  const code = `
func F(quit chan int) {
	c := make(chan int)
	go func() { for { c <- 1 } }()
	for {
		select {
		case <-c:
		case <-quit:
			return
		}
	}
}`;
  const [finding] = analysisOf(code).findings;
  expect(finding.witness().map(({ task, action, place }) => `${task} ${action}: ${textOf(place)}`)).toEqual([
    "0 makes: make(chan int)",
    "0 starts: func() { for { c <- 1 } }()",
    "0 receives: <-quit",
    "0 returns: return",
    "1 blocks forever: c <- 1",
  ]);
});

describe("independent producers and consumers", () => {
  const times = (count: number, code: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => code(n)).join("\n");
  const producer = (n: number, buffer = 0) =>
    `c${n} := make(chan int, ${buffer})\ngo func() { defer close(c${n}); c${n} <- 1; c${n} <- 2 }()`;
  const FORMS: Record<string, (count: number) => string> = {
    "read by their maker": (count) => `${times(count, producer)}\n${times(count, (n) => `for range c${n} {}`)}`,
    "each in a goroutine": (count) => times(count, (n) => `${producer(n)}\ngo func() { for range c${n} {} }()`),
    "with buffers": (count) => times(count, (n) => `${producer(n, 1)}\ngo func() { for range c${n} {} }()`),
    "joined by a wait group": (count) =>
      `var wg sync.WaitGroup\n${times(count, (n) => `${producer(n)}\nwg.Add(1)\ngo func() { defer wg.Done(); for range c${n} {} }()`)}\nwg.Wait()`,
  };

  test.each(Object.entries(FORMS))("%s: twelve pairs are explored to the end", (name, form) => {
    const [one, twelve] = [1, 12].map((count) => analysisOf(`func F() {\n${form(count)}\n}`).statistics);
    expect(twelve.channels.map(({ fate }) => fate)).toEqual(Array(12).fill("explored"));
    // Pairs that share a wait group are one slice, whose states each list all the tasks. Every order would take millions.
    expect(twelve.steps / one.steps).toBeLessThanOrEqual(name.includes("wait group") ? 12 * 12 : 20);
  });

  test.each(Object.entries(FORMS))("%s: a fault in one of twelve is found", (_, form) => {
    expect(found(`func F() {\n${form(12).replace("defer close(c7); ", "")}\n}`)).toEqual([
      expect.stringMatching(/^unclosed-range.*c7/),
    ]);
  });

  test("a panic in one does not hide a panic in another", () => {
    const twice = (name: string) => `${name} := make(chan int)\ngo func() { close(${name}); close(${name}) }()`;
    expect(found(`func F() {\nvar wg sync.WaitGroup\n${twice("a")}\n${twice("b")}\nwg.Wait()\n}`)).toHaveLength(2);
  });
});
