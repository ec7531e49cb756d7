import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { CORRECT_GO, FAULTY_GO } from "./go-cases.js";
import { configFor, expected, findings, verify } from "./lint.js";
import { scratch } from "./scratch.js";

const PATH = "/nowhere/file.go";

describe.each(Object.keys(FAULTY_GO))("%s", (rule) => {
  const config = configFor(rule, PATH);

  describe.each(["\n", "\r\n"])("with %j", (newline) => {
    test.each(Object.entries(FAULTY_GO[rule]))("%s", (_, faulty) => {
      const { text, at, repaired } = expected(faulty);
      const saved = (code: string): string => code.replaceAll("\n", newline);
      expect(findings(saved(text), PATH, config)).toMatchObject([{ at: saved(at), repaired: repaired.map(saved) }]);
      for (const output of repaired) expect(verify(saved(output), PATH, config)).toEqual([]);
    });
  });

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
  for (const rule of Object.keys(FAULTY_GO)) {
    expect(verify(text, PATH, configFor(rule, PATH))).toMatchObject([{ ruleId: `chanlint/${rule}` }]);
  }
});
