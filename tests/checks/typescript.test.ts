import { describe, expect, test } from "vitest";
import { configFor, findings, verify } from "./lint.js";
import { scratch } from "./scratch.js";

const PATH = "/nowhere/file.ts";
const THROW = 'throw new Error("No value to return");';

// The programs with suggestions are in tests/cases/ts-flow.
describe("no-unreachable", () => {
  test("underlines a dead stretch to its last statement, across hoisted functions", () => {
    const messages = verify("throw g;\na();\nfunction g() {}\nb(); // too", PATH, configFor("no-unreachable", PATH));
    expect(messages).toMatchObject([{ line: 2, column: 1, endLine: 4, endColumn: 5 }]);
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
    const endings = ["return undefined;", THROW];

    test.each([
      ["the end", "function f(a) {\n  if (a) return 1;\n}", "}", "  $ending\n}"],
      ["a bare return", "function f(a) {\n  if (!a) return;\n  return a;\n}", "return;", "$ending"],
    ])("reports %s, but not by default", (_, code, at, replacement) => {
      const repaired = endings.map((ending) => code.replace(at, replacement.replace("$ending", ending)));
      expect(findings(code, path, configFor("no-missing-return", path, { inferred: true }))).toMatchObject([
        { at, repaired },
      ]);
      expect(verify(code, path, configFor("no-missing-return", path))).toEqual([]);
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
