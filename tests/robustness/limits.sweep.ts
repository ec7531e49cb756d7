import { describe, expect, test } from "vitest";
import { lint } from "./lint.js";

const MEBIBYTE = 1024 * 1024;

const each = (count: number, make: (index: number) => string, separator = "\n"): string =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

const nest = (depth: number, open: string, core: string, close: string): string =>
  open.repeat(depth) + core + close.repeat(depth);

const rulesOf = (text: string, extension: string): string[] =>
  lint(text, extension).map(({ ruleId, message }) => ruleId?.replace("chanlint/", "") ?? message);

describe("Go", () => {
  /** The code shares a function with a channel, so every pass has to go through it. The fault must still be found. */
  const program = (body: string, declarations = ""): string => `package p

func Strain(n int, b bool) {
c := make(chan int, 1)
${body}
close(c)
}

func Faulty() {
c := make(chan int)
close(c)
close(c)
}

${declarations}
`;

  const ofSize = (bytes: number): string =>
    program("")
      .padEnd(bytes - 1, `//${"-".repeat(97)}\n`)
      .replace(/\/$/, " ") + "\n";

  test("a file of 16 MiB is linted", () => {
    expect(rulesOf(ofSize(16 * MEBIBYTE), ".go")).toEqual(["no-double-close"]);
  });

  test("a larger file is refused", () => {
    expect(rulesOf(ofSize(16 * MEBIBYTE + 1), ".go")).toEqual([expect.stringContaining("larger than 16 MiB")]);
  });

  const NESTINGS: Record<string, (depth: number) => string> = {
    blocks: (depth) => nest(depth, "{\n", "c <- 1\n", "}\n"),
    conditions: (depth) => nest(depth, "if b {\n", "c <- 1\n", "}\n"),
    loops: (depth) => nest(depth, "for range 1 {\n", "c <- 1\n", "}\n"),
    switches: (depth) => nest(depth, "switch n {\ncase 1:\n", "c <- 1\n", "}\n"),
    selects: (depth) => nest(depth, "select {\ncase <-c:\ndefault:\n", "n++\n", "}\n"),
    parentheses: (depth) => `c <- ${nest(depth, "(", "n", ")")}`,
    negations: (depth) => `if ${"!".repeat(depth)}b {\nc <- 1\n}`,
    calls: (depth) => `c <- ${nest(depth, "max(1, ", "n", ")")}`,
    literals: (depth) => `type T []T\nc <- len(T${nest(depth, "{", "", "}")})`,
    types: (depth) => `var _ ${"chan ".repeat(depth)}int`,
    // A function and its body are a level each.
    closures: (depth) => nest(depth / 2, "func() {\n", "c <- 1\n", "}()\n"),
  };

  describe.each(Object.entries(NESTINGS))("nested %s", (_, nested) => {
    test("are linted just under 1,000 deep", () => {
      expect(rulesOf(program(nested(990)), ".go")).toEqual(["no-double-close"]);
    });

    test.each([2002, 100_000])("are refused %i deep", (depth) => {
      expect(rulesOf(program(nested(depth)), ".go")).toEqual([expect.stringContaining("more than 1,000 deep")]);
    });
  });

  test("the deepest nesting that is accepted is also analysed", () => {
    // The body of the function is the first level, and the send's operands are the last.
    expect(rulesOf(program(NESTINGS.conditions(998)), ".go")).toEqual(["no-double-close"]);
    expect(rulesOf(program(NESTINGS.conditions(1000)), ".go")).toEqual([
      expect.stringContaining("more than 1,000 deep"),
    ]);
  });

  test.each<[string, string, string?]>([
    ["a sum of 10,000 terms", `c <- ${each(10_000, () => "n", " + ")}`],
    ["a constant of 10,000 terms", `const size = ${each(10_000, () => "1", " + ")}\nclose(make(chan int, size))`],
    ["a condition of 10,000 terms", `if ${each(10_000, (i) => `n == ${i}`, " || ")} {\nc <- 1\n}`],
    [
      "a chain of 10,000 calls",
      `T{c}${".Same()".repeat(10_000)}.c <- 1`,
      "type T struct{ c chan int }\nfunc (t T) Same() T { return t }",
    ],
    ["2,000 `else if` arms", each(2000, (i) => `if n == ${i} {\nc <- ${i}\n}`, " else ")],
    ["2,000 cases of a switch", `switch n {\n${each(2000, (i) => `case ${i}:\nc <- ${i}`)}\n}`],
    ["2,000 cases of a select", `select {\n${each(2000, (i) => `case c <- ${i}:`)}\n}`],
    ["10,000 statements", each(5000, () => "c <- 1\n<-c")],
    [
      "10,000 operations on a field",
      `t := T{c: c}\n${each(5000, () => "t.c <- 1\n<-t.c")}`,
      "type T struct{ c chan int }",
    ],
    ["2,000 local channels", each(2000, (i) => `c${i} := make(chan int, 1)\nc${i} <- 1\n<-c${i}`)],
    [
      "200 goroutines on 50 channels",
      `${each(50, (i) => `c${i} := make(chan int)`)}
      ${each(100, (i) => `go func() { c${i % 50} <- ${i} }()\ngo func() { <-c${i % 50} }()`)}`,
    ],
    [
      "200 goroutines that each select on two of 50 channels",
      `${each(50, (i) => `c${i} := make(chan int)`)}
      ${each(200, (i) => `go func() {\nselect {\ncase c${i % 50} <- 1:\ncase <-c${(i + 1) % 50}:\ncase <-c:\n}\n}()`)}`,
    ],
    [
      "mutual recursion",
      "even(c, n)",
      `func even(c chan int, n int) {\nif n > 0 {\nc <- n\nodd(c, n-1)\n}\n}\nfunc odd(c chan int, n int) {\n<-c\neven(c, n)\n}`,
    ],
    [
      "endless recursion through goroutines",
      "split()",
      "func split() int {\nc := make(chan int)\nfor range 3 {\ngo func() { c <- split() }()\n}\nreturn <-c + <-c + <-c\n}",
    ],
    ["endless recursion", "ping(c)", "func ping(c chan int) { pong(c) }\nfunc pong(c chan int) { ping(c) }"],
    [
      "a chain of 5,000 functions",
      "f0(c)",
      `${each(5000, (i) => `func f${i}(c chan int) { f${i + 1}(c) }`)}\nfunc f5000(c chan int) { c <- 1; <-c }`,
    ],
    [
      "cyclic types",
      "r := &Ring{c: c}\nr.Ring = r\nr.Ring.Ring.c <- 1\nloop := make(Loop, 1)\nloop <- loop\n<-loop",
      "type Ring struct {\n*Ring\nc chan int\n}\ntype Loop chan Loop",
    ],
    [
      "cyclic declarations, which do not compile",
      "var a A\nvar s S\nvar i I\nfor range a {\n}\ns.Missing(s.missing, i.Missing(), x, k)\n_ = s\nclose(make(chan D, k))",
      "type A B\ntype B A\ntype D = E\ntype E = D\ntype S struct{ T }\ntype T struct{ S }\ntype I interface{ I }\nvar x = y\nvar y = x\nconst k = l\nconst l = k",
    ],
  ])("%s", (_, body, declarations) => {
    expect(rulesOf(program(body, declarations), ".go")).toEqual(["no-double-close"]);
  });
});

/** The parser and ESLint's own traversal recurse, so depths here are what they can take. */
describe("TypeScript", () => {
  const program = (body: string, declarations = ""): string => `
export function strain(n: number, b: boolean) {
  return new ReadableStream({
    start(c) {
      ${body}
      c.close();
    },
  });
}

export const faulty = new ReadableStream({
  start(c) {
    c.close();
    c.close();
  },
});

${declarations}
`;

  test.each<[string, string, string?]>([
    ["conditions 300 deep", nest(300, "if (b) {\n", "c.enqueue(1);", "}\n")],
    ["`try` blocks 300 deep", nest(300, "try {\n", "c.enqueue(1);", "} finally { n++; }\n")],
    ["closures 100 deep", nest(100, "(() => {\n", "c.enqueue(1);", "})();\n")],
    ["a sum of 500 terms", `c.enqueue(${each(500, () => "n", " + ")});`],
    ["a condition of 500 terms", `if (${each(500, (i) => `n === ${i}`, " || ")}) c.enqueue(1);`],
    ["a chain of 300 calls", `Promise.resolve()${".then(() => n)".repeat(300)};`],
    ["500 `else if` arms", each(500, (i) => `if (n === ${i}) c.enqueue(${i});`, " else ")],
    ["500 cases of a switch", `switch (n) {\n${each(500, (i) => `case ${i}: c.enqueue(${i}); break;`)}\n}`],
    ["2,000 statements", each(2000, (i) => `c.enqueue(${i});`)],
    [
      "200 tasks on 50 channels",
      `${each(50, (i) => `const c${i} = new Chan<number>();`)}
      ${each(100, (i) => `void (async () => { await c${i % 50}.send(${i}); })();\nvoid (async () => { await c${i % 50}.recv(); })();`)}`,
      `import { Chan } from "ts-chan";`,
    ],
    [
      "mutual recursion",
      "even(c, n);",
      "function even(c, n) { if (n > 0) odd(c, n - 1); }\nfunction odd(c, n) { c.enqueue(n); even(c, n); }",
    ],
    ["endless recursion", "ping(c);", "function ping(c) { pong(c); }\nfunction pong(c) { ping(c); }"],
    [
      "cyclic types, classes and values",
      "const ring: A = { c };\nring.next = ring;\nring.next.next.c.enqueue(new C().missing(x));",
      "type A = B;\ntype B = A;\nclass C extends D {}\nclass D extends C {}\nconst x = y;\nconst y = x;\nexport function f(a: A): B { return a; }",
    ],
  ])("%s", (_, body, declarations) => {
    expect(rulesOf(program(body, declarations), ".ts")).toEqual(["no-double-close"]);
  });
});
