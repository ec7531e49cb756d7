import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { planScript } from "../../src/driver/typescript.js";
import { analyse } from "../../src/driver/analyse.js";
import { expectMarks } from "../support/snippets.js";
import { lower } from "./findings.js";

/** The code leaves a value in `result`. The second close is reached only if the model computes the same as Node. */
function expectSameAsNode(code: string, expected: unknown) {
  const program = (condition: string, mark: string) => `import { Chan } from "ts-chan";
    const ch = new Chan();
    let result;
    ${code.replaceAll("\n", " ")}
    ch.close();
    if (${condition}) ch.close(); ${mark}`;
  expectMarks(program(`result === ${JSON.stringify(expected)}`, "// want no-double-close"), {
    path: "main.js",
    espree: true,
  });
  expectMarks(program(`result !== ${JSON.stringify(expected)}`, ""), { path: "main.js", espree: true });
}

const AsyncFunction = (async () => {}).constructor;

describe("agrees with Node", () => {
  it.each([
    "switch (2) { case 1: result = 'a'; default: result = 'd'; case 3: result += 'c'; break; case 4: result = 'e'; }",
    "result = ''; outer: for (let i = 0; i < 3; i++) { for (const j of [0, 1]) { if (j) continue outer; if (i === 2) break outer; result += 'x'; } }",
    "result = 0; do { await result++; if (result === 1) continue; } while (result < 3);",
    "const fs = []; for (let i = 0; i < 2; i++) fs.push(() => i); result = fs[0]() + fs[1]() * 10;",
    "const { a = 1, b: [c, , ...d] } = { b: [2, 3, 4, 5] }; result = a + c + d.length;",
    "const o = { p: null }; result = o.p?.q.r() ?? o.f?.() ?? 'none';",
    "let a = null, b = 1; a ??= 2; b &&= 3; result = a * b;",
    "result = hoisted(1, 2, 3); function hoisted(a, ...rest) { return [a, ...rest].length; }",
    "const f = function self(n) { return n ? n + self(n - 1) : 0; }; result = f(3);",
    "function f() { try { throw 1; } catch (e) { return e; } finally { result = 5; } } result = f() + result;",
    "class A { #n = 1; get n() { return this.#n; } set n(v) { this.#n = v * 2; } add() { return 1; } } class B extends A { m = 2; add() { return super.add() + this.m + this.n; } } const b = new B(); b.n = 2; result = b.add();",
    "function make(n) { class C { get = () => n; twice() { return this.get() * 2; } } return new C(); } result = make(2).twice();",
    "const s = new Set([1, 2]); s.add(1).delete(2); const m = new Map([['a', 1]]); for (const [, v] of m) result = v + s.size;",
    "const list = [1, 2, 3]; list.splice(list.indexOf(2), 1); result = list.filter((n) => n > 1).map((n) => n * 2)[0];",
    "result = typeof 1 + typeof 'a' + typeof undefined + typeof (() => {});",
    "result = ''; const f = async () => { result += 'a'; await null; result += 'c'; }; const p = f(); result += 'b'; await p;",
    "result = ''; setTimeout(() => (result += 'b'), 1); setTimeout(() => (result += 'c'), 1); queueMicrotask(() => (result += 'a')); await new Promise((r) => setTimeout(r, 20));",
    "result = await Promise.reject(1).then(() => 0).finally(() => 5).catch((e) => Promise.resolve(e + 1));",
    "const [a, b] = await Promise.all([1, (async () => 2)()]); result = a + b + (await Promise.any([Promise.reject(0), 4]));",
    "let last; async function* g() { try { yield 'a'; yield* ['b', 'c']; } finally { result = last; } } for await (last of g()) if (last === 'b') break;",
    "const c = new AbortController(); c.signal.addEventListener('abort', () => (result = c.signal.aborted)); c.abort();",
    "const { EventEmitter } = require('node:events'); class E extends EventEmitter {} const e = new E(); result = 0; e.once('x', (n) => (result += n)); e.emit('x', 2); e.emit('x', 2);",
  ])("%s", async (code) => {
    expectSameAsNode(
      code,
      await AsyncFunction("require", `let result; ${code} return result;`)(createRequire(import.meta.url)),
    );
  });
});

describe("deep code", () => {
  const repeat = (text: string, times: number) => text.repeat(times);
  it.each([
    ["terms", `x = a${repeat(" + a", 1500)};`],
    ["conditions", `x = a${repeat(" && a", 1000)};`],
    ["arms", `if (a === 0) f(); ${repeat("else if (a()) f(); ", 500)}`],
    ["calls", `a${repeat(".then(f)", 500)};`],
    ["closures", `${repeat("a.subscribe(() => { ", 120)}f();${repeat("});", 120)}`],
    ["blocks", `${repeat("{", 300)}f();${repeat("}", 300)}`],
    ["circular classes and aliases", "class A extends B {} class B extends A {} const p = q.x, q = p.y; new A(p);"],
  ])("%s", (_name, code) => {
    const text = `import { Chan } from "ts-chan"; export function f(a) { const ch = new Chan(); ch.close(); if (a) { ${code} } ch.close(); }`;
    const { findings } = analyse(planScript(lower(text, { path: "deep.js", espree: true })));
    expect(findings.map(({ readings }) => readings[0].kind)).toEqual(["double-close"]);
  });
});

it("follows a class whose method makes another of its kind", () => {
  expectMarks(`class Log {
    extended() { return new Log(); }
  }
  export function stream() {
    const log = new Log().extended();
    return new ReadableStream({
      start(controller) {
        controller.enqueue(log);
        controller.close();
        controller.close(); // want no-double-close
      },
    });
  }`);
});
