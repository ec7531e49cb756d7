import { describe, expect, test } from "vitest";
import { configFor, expected, type Faulty, findings, verify } from "./lint.js";
import { scratch } from "./scratch.js";

const PATH = "/nowhere/file.ts";
const THROW = 'throw new Error("No value to return");';

const ts = (code: string, ...repairs: string[][]): Faulty => ({ code: `${code}\n`, repairs });

function testFaulty(rule: string, cases: Record<string, Faulty>, path = PATH, ...options: unknown[]): void {
  const config = configFor(rule, path, ...options);
  test.each(Object.entries(cases))("%s", (_, faulty) => {
    const { text, at, repaired } = expected(faulty);
    for (const newline of ["\n", "\r\n"]) {
      const saved = (code: string): string => code.replaceAll("\n", newline);
      expect(findings(saved(text), path, config)).toMatchObject([{ at: saved(at), repaired: repaired.map(saved) }]);
    }
    for (const output of repaired) expect(verify(output, path, config)).toEqual([]);
  });
}

describe("no-unreachable", () => {
  testFaulty("no-unreachable", {
    "moves a stretch with its comments, or removes it": ts(
      "function f(r) {\n  return r;\n  // Mark it.\n  «r.a = 1;\n  r.b = 2;» // too\n}",
      ["  return r;\n", "", "// too\n", "// too\n  return r;\n"],
      ["  // Mark it.\n  r.a = 1;\n  r.b = 2; // too\n", ""],
    ),
    "leaves hoisted functions where they are": ts(
      "function f() {\n  throw g;\n  «a();\n  function g() {}\n  b();»\n}",
      ["  a();\n", "", "  b();\n", "", "  throw", "  a();\n  b();\n  throw"],
      ["  a();\n", "", "  b();\n", ""],
    ),
    "removes the import that it orphans": ts('import { a, b } from "x";\nfor (;;) a();\n«b();»', [
      "a, b",
      "a",
      "\nb();",
      "",
    ]),
    "does not bring a channel bug to life": ts(
      "export const s = new ReadableStream({\n  start(c) {\n    c.close();\n    return;\n    «c.close();»\n  },\n});",
      ["return;\n    c.close();", "return;"],
    ),
    "keeps a declaration that live code uses": ts("function f() {\n  return () => limit;\n  «const limit = 1;»\n}", [
      "return () => limit;\n  const limit = 1;",
      "const limit = 1;\n  return () => limit;",
    ]),
    "does not move a return above another": ts("function f() {\n  return 1;\n  «return 2;»\n}", ["  return 2;\n", ""]),
    "joins a value to the return that a line break cut it from": ts(
      "function f(a) {\n  return\n    «a + 1»\n}",
      ["return\n    a", "return a"],
      ["\n    a + 1", ""],
    ),
    "labels the break that was meant for the loop": ts(
      "while (true) {\n  switch (next()) {\n    case 1:\n      work();\n      break;\n    case 2:\n      break;\n  }\n}\n«done();»",
      ["while", "loop: while", "2:\n      break", "2:\n      break loop"],
      ["\ndone();", ""],
    ),
    "follows try and finally, and reports once": ts(
      "function f() {\n  try {\n    return g();\n  } finally {\n    h();\n  }\n  «run(() => {\n    return;\n    h();\n  });»\n}",
      ["  run(() => {\n    return;\n    h();\n  });\n", ""],
    ),
  });

  test.each([
    "function f() { return g(); function g() {} var a; type T = 1; interface I {} declare const b: T;; }",
    "function f() { if (false) g(); if (true) return; while (false) g(); g(); }",
    "function f() { process.exit(1); return 1; }",
    "function f() { try { return g(); } catch { h(); } i(); }",
    "function f() { try { return 1; } catch { h(); } }",
    "outer: for (;;) { for (;;) break outer; } g();",
    "switch (a) { case 1: throw b; case 2: g(); }",
    "for (;;) g(); export function g() {} export type { T }; export default function () {}",
  ])("spares %s", (code) => {
    expect(verify(code, PATH, configFor("no-unreachable", PATH))).toEqual([]);
  });
});

/** Each can fall off its end, and the file alone shows it. */
const FAULTY = [
  "type N = number | null; function f(a: boolean): N { if (a) return 1; }",
  "interface P { x: 1 } const f = async (a: boolean): Promise<P> => { if (a) return { x: 1 }; await 1; };",
  "function f<T>(all: T[]): T { for (const one of all) return one; }",
  "function f(): Promise<void> { console.log(); }",
  "function f(): never { }",
  "function f(): number { while (true) { break; } }",
  "function f(): number { a: for (;;) { switch (1) { default: break a; } } }",
  "function f(): number { try { return 1; } catch (error) { console.error(error); } }",
  "function f(n: number): number { switch (n) { case 1: return 1; } }",
  "function f(n: number): number { switch (n) { default: return 1; case 1: } }",
  "enum E { A, B } function f(e: E): number { switch (e) { case E.A: return 1; } }",
  'type S = { k: "a" } | { k: "b" }; function f(s: S): number { switch (s.k) { case "a": return 1; } }',
  "class C { warn(): void {} get n(): number { this.warn(); } }",
];

/** Each is correct, and the file alone shows it or leaves it open. */
const CORRECT = [
  "function f(): void {} function g(): unknown {} function h(): any {} function i(a: unknown): asserts a {}",
  "type Maybe = number | undefined; function f(): Maybe {} async function g(): Promise<void> {}",
  "type Maybe<T> = T | undefined; function f(): Maybe<number> {} function g(): ReturnType<typeof f> {}",
  "type A = B; type B = A; function f(): A {}",
  "function* f(): Generator<number> { yield 1; }",
  "function f(): number { for (;;) { switch (1) { default: break; } } }",
  "function f(): number { do { return 1; } while (Math.random()); }",
  "function f(): number { try { Math.random(); } finally { return 1; } }",
  "function fail(): never { throw 1; } function f(): number { fail(); console.log(); }",
  "const fail = () => { throw 1; }; function f(): number { fail(); }",
  "async function fail(): Promise<never> { throw 1; } async function f(): Promise<number> { await fail(); }",
  "class C { fail(): never { throw 1; } f(): number { this.fail(); } }",
  "function f(fail: () => never): number { fail(); }",
  "function f(): number { process.exit(1); }",
  'function f(s: "a" | "b"): number { switch (s) { case "a": case "b": return 1; } }',
  'function f(s: "a" | "b"): number { if (s === "a") return 0; switch (s) { case "b": return 1; } }',
  "enum E { A, B } function f(e: E): number { switch (e) { case E.A: return 1; case E.B: return 2; } }",
  "function f(b: boolean): number { switch (b) { case true: return 1; case false: return 2; } }",
  'function f(v: 1 | "a"): number { switch (typeof v) { case "number": return 1; case "string": return 2; } }',
  'import { type Done, type State, fail } from "./other"; function f(): Done {} function g(): number { fail(); }',
  'import type { State } from "./other"; function f(s: State): number { switch (s) { case "on": case "off": return 1; } }',
];

/** Each can fall off its end, but only the compiler can tell. */
const FAULTY_WITH_TYPES = [
  'import type { State } from "./other"; function f(): State {}',
  'import type { State } from "./other"; function f(s: State): number { switch (s) { case "on": return 1; } }',
  'import { warn } from "./other"; function f(): number { warn(); }',
];

describe("no-missing-return", () => {
  const config = configFor("no-missing-return", PATH);

  testFaulty("no-missing-return", {
    "returns a zero value, or throws": ts(
      "function f(a: boolean): «string» {\n  if (a) return name;\n}",
      ["name;\n", 'name;\n  return "";\n'],
      ["name;\n", `name;\n  ${THROW}\n`],
    ),
    "prefers null, in the file's own style": ts(
      "async function f(a: boolean): «Promise<string | null>» {\n\tif (a) return 'a'\n}",
      ["'a'\n", "'a'\n\treturn null\n"],
      ["'a'\n", "'a'\n\tthrow new Error('No value to return')\n"],
    ),
    "only throws when the type has no zero": ts("const f = (): «Date» => {};", ["{}", `{\n  ${THROW}\n}`]),
  });

  test.each(FAULTY)("reports %s", (code) => {
    expect(verify(code, PATH, config)).toMatchObject([{ messageId: "missingValue" }]);
  });

  test.each([...CORRECT, ...FAULTY_WITH_TYPES])("is silent without types on %s", (code) => {
    expect(verify(code, PATH, config)).toEqual([]);
  });

  test("uses type information when it is there", () => {
    const programs = [...FAULTY, ...FAULTY_WITH_TYPES, ...CORRECT];
    const at = scratch({
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, moduleDetection: "force", types: [] } }),
      "other.ts": `export type Done = void; export type State = "on" | "off";
        export declare function fail(): never; export declare function warn(): void;`,
      ...Object.fromEntries(programs.map((code, i) => [`${i}.ts`, code])),
    });
    const typed = { languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: at(".") } } };
    const reported = programs.filter((code, i) => findings(code, at(`${i}.ts`), config, typed).length > 0);
    expect(reported).toEqual([...FAULTY, ...FAULTY_WITH_TYPES]);
  });

  describe("with `inferred`", () => {
    const path = "/nowhere/file.js";
    const cases = {
      "reports the end": ts(
        "function f(a) {\n  switch (a) {\n    case 1:\n      return 1;\n  }\n«}»",
        ["  }\n", "  }\n  return undefined;\n"],
        ["  }\n", `  }\n  ${THROW}\n`],
      ),
      "reports a bare return": ts(
        "function f(a) {\n  if (!a) «return;»\n  return a;\n}",
        ["return;", "return undefined;"],
        ["return;", THROW],
      ),
    };
    testFaulty("no-missing-return", cases, path, { inferred: true });

    test.each(Object.values(cases))("is off by default", (faulty) => {
      expect(verify(expected(faulty).text, path, configFor("no-missing-return", path))).toEqual([]);
    });

    test.each([
      "function f(a) { if (a) return; if (a.b) return void g(); if (a.c) return undefined; }",
      "function f(a) { if (a) return 1; throw a; }",
      "function note() { console.log(1); } function f(a) { if (a) return note(); note(); }",
      "const note = async () => {}; async function f(a) { if (a) return await note(); }",
      "function f(a) { if (a) return console.error(a); }",
      "class C { note() {} f(a) { if (a) return this.note(); } }",
      "function f(a) { a.map(() => { return 1; }); }",
      "class C { constructor(a) { if (a) return a; } }",
    ])("spares %s", (code) => {
      expect(verify(code, path, configFor("no-missing-return", path, { inferred: true }))).toEqual([]);
    });
  });
});
