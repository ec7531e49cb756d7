import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { configFor, verify } from "./lint.js";
import { scratch } from "./scratch.js";

const PATH = "/nowhere/file.go";

// The faulty programs are in tests/cases/go-flow.
const CORRECT_GO: Record<string, Record<string, string>> = {
  "no-unreachable": {
    "constant conditions": "func f() { if false { g() }; if true { return }; for true { }; g() }",
    "a return after an exit": "func f() int { os.Exit(1); log.Fatal(); return 0 }",
    "a loop that is left": "func f() { for { if x { break } }; g(); L: for { select { default: break L } }; g() }",
    "a select that is left": "func f() { select { case <-c: if x { break }; return }; g() }",
    "a switch with no default": "func f() { switch x { case 1: return }; g() }",
    "a label that is jumped to": "func f() { goto b; a: b: g(); if x { goto a } }",
    "a shadowed panic": "func f() { panic := g; panic(1); g() }",
    "types, constants and empty statements": "func f() { return;; type T int; const n = 1 }",
    "a return inside a literal": "func f() { func() { return }(); g() }",
  },
  "no-missing-return": {
    "no results, or no body": "func f() () {}\nfunc g() int",
    "every terminating statement":
      "func f() int { L: switch { case a: fallthrough; case b: (panic(1)); case c: goto L; case d: select {}; default: for { switch { default: break } } };; }",
  },
  "prefer-directional-channel": {
    "both ways, or neither": "func f(c, d chan int) { c <- <-c; _ = len(d) }",
    "a shadowing variable": "func f(c chan int) { { c := make(chan int); c <- 1 } }",
    "a shadowed close": "func close(chan int) {}\nfunc f(c chan int) { close(c) }",
    "a channel that goes elsewhere":
      "func f(a, b, c, d chan int) { <-a; <-b; <-c; <-d; x = a; g(b); q <- c; _ = d == e }",
    "a function used as a value": "func f(c chan int) { <-c }\nvar handler func(chan int) = f",
    "a generic function used as a value": "func f[T any](c chan T) { <-c }\nvar handler = f[int]",
    "a method of an interface": "type I interface{ m(chan int) }\nfunc (T) m(c chan int) { <-c }",
    "a method value": "func (t T) m(c chan int) { <-c }\nfunc f(t T) { run(t.m) }",
    "an exported method": "func (T) Collect(c chan int) { c <- 1 }",
    "a literal that is passed on": "func f() { run(func(c chan int) { <-c }); g := func(c chan int) { <-c }; run(g) }",
    "a literal in a typed variable": "func f() { var g func(chan int); g = func(c chan int) { <-c }; g(nil) }",
  },
};

describe.each(Object.keys(CORRECT_GO))("%s", (rule) => {
  const config = configFor(rule, PATH);

  test.each(Object.entries(CORRECT_GO[rule]))("spares %s", (_, code) => {
    expect(verify(`package p\n${code}\n`, PATH, config)).toEqual([]);
  });
});

test.each([
  ["goto L", "it follows the `goto` on line 4."],
  ["for {}", "nothing leads out of the `for` on line 4 to it."],
  ["if x { return } else { panic(1) }", "every path through the statement on line 4 goes elsewhere."],
])("the message for dead code after `%s` names it", (cause, reason) => {
  const messages = verify(`package p\nfunc f() {\nL:\n${cause}\ng()\n}`, PATH, configFor("no-unreachable", PATH));
  expect(messages.map(({ message }) => message)).toEqual([`This code never runs: ${reason}`]);
});

test("a dead stretch is underlined to its last statement", () => {
  const messages = verify("package p\nfunc f() {\nreturn\ng()\nh() // too\n}", PATH, configFor("no-unreachable", PATH));
  expect(messages).toMatchObject([{ line: 4, column: 1, endLine: 5, endColumn: 4 }]);
});

function autofix(text: string, rule: string): string {
  const config = { ...configFor(rule, PATH), settings: { chanlint: { autofix: true } } };
  return new Linter({ cwd: "/" }).verifyAndFix(text, config, PATH).output;
}

test("autofix does not strand an import that two dead stretches share", () => {
  const [a, b] = ["a", "b"].map((name) => `\nfunc ${name}() {\n\tselect {}\n\tfmt.Println()\n}\n`);
  expect(autofix(`package p\n\nimport "fmt"\n${a}${b}`, "no-unreachable")).toBe(
    `package p\n${a}${b}`.replaceAll("\tfmt.Println()\n", ""),
  );
});

test("autofix narrows names that share a type", () => {
  const file = (parameters: string): string => `package p\n\nfunc f(${parameters}) { out <- <-a + <-b }\n`;
  expect(autofix(file("a, b, out chan int"), "prefer-directional-channel")).toBe(
    file("a, b <-chan int, out chan<- int"),
  );
});

describe("siblings", () => {
  const rulesOn = (text: string, rule: string, siblings: Record<string, string>): unknown[] => {
    const path = scratch(siblings)("file.go");
    return verify(text, path, configFor(rule, path)).map(({ ruleId }) => ruleId);
  };

  test("may redeclare panic", () => {
    const text = "package p\nfunc f() int { panic(1) }";
    expect(rulesOn(text, "no-missing-return", { "a.go": "package p\nfunc g() {}" })).toHaveLength(0);
    expect(rulesOn(text, "no-missing-return", { "a.go": "package p\nfunc panic(int) {}" })).toHaveLength(1);
  });

  test.each([
    ["a call", "a.go", "package p\nfunc g() { f(nil) }", 1],
    ["a value", "a.go", "package p\nvar g = f", 0],
    ["a value in a test", "a_test.go", "package p\nvar g = f", 0],
    ["a syntax error", "a.go", "package p\nvar g = ", 0],
  ])("with %s decide whether a signature is free", (_, name, sibling, count) => {
    const text = "package p\nfunc f(c chan int) { <-c }";
    expect(rulesOn(text, "prefer-directional-channel", { [name]: sibling })).toHaveLength(count);
  });
});

test("2,000 `else if` arms and 10,000 terms fit on the stack", () => {
  const arms = Array.from({ length: 2000 }, (_, i) => `if n == ${i} {\nreturn <-c\n}`).join(" else ");
  const text = `package p\nfunc f(n int, c chan int) int {\n${arms} else {\nreturn n${" + n".repeat(10_000)}\n}\nn++\n}\n`;
  for (const rule of Object.keys(CORRECT_GO)) {
    expect(verify(text, PATH, configFor(rule, PATH))).toMatchObject([{ ruleId: `chanlint/${rule}` }]);
  }
});
