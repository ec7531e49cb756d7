import { describe, expect, test } from "vitest";
import type { GoPackage } from "../../src/go/packages/index.js";
import { walk } from "../../src/go/syntax/walk.js";
import { constantOf, scopeOf, typeOf, underlying, type Type } from "../../src/go/types/index.js";
import { packageOf } from "./in-memory.js";

/** The argument of the call `probe(...)` in the first file. */
function probe(pkg: GoPackage) {
  const [file] = pkg.files;
  const found = [];
  walk(file.tree, (node) => {
    if (node.type === "CallExpr" && node.fun.type === "Ident" && node.fun.name === "probe") found.push(node.args[0]);
  });
  return { scope: scopeOf(pkg, file), expr: found[0] };
}

function spell(type: Type): string {
  switch (type.kind) {
    case "basic":
    case "foreign":
      return type.name;
    case "named":
      return type.entity.name + (type.arguments.length > 0 ? `[${type.arguments.map(spell).join()}]` : "");
    case "map":
      return `map ${spell(type.key)} ${spell(type.element)}`;
    default:
      return "element" in type ? `${type.kind} ${spell(type.element)}` : type.kind;
  }
}

function typeIn(pkg: GoPackage) {
  const { scope, expr } = probe(pkg);
  return typeOf(scope, expr);
}

describe("types", () => {
  test.each([
    ["func f() { c := make(chan int); probe(c) }", "channel int"],
    ["func f(c chan int) { { c := []string{}; _ = c }; probe(c) }", "channel int"],
    ["func f(c chan int) { if c := len(c); c > 0 {} else { probe(c) } }", "int"],
    ["func f(c chan int) { { c := probe(c) } }", "channel int"],
    ["func f(c chan int) { c, d := other.Pair(); probe(c) }", "channel int"],
    ["func f(c chan string) { for c := range c { probe(c) } }", "string"],
    ["func f(m map[string]chan int) { for _, c := range m { probe(c) } }", "channel int"],
    ["func f(n uint8) { for i := range n { probe(i) } }", "uint8"],
    ["func f(s iter.Seq2[int, chan bool]) { for _, c := range s { probe(c) } }", "channel bool"],
    ["func f(a *[2]chan int) { probe(a[1:]) }", "slice channel int"],
    ["func f(cs ...chan int) { probe(cs) }", "slice channel int"],
    ["func f(c chan int) { _, ok := <-c; probe(ok) }", "bool"],
    ["func g() (int, chan bool); func f() { _, c := g(); probe(c) }", "channel bool"],
    ["func f(x any) { switch v := x.(type) { case int: case chan int: probe(v) } }", "channel int"],
    ["func f(x any) { switch v := x.(type) { case int, chan int: probe(v) } }", "interface"],
    ["type A struct{ *B }; type B struct{ c chan int }; func f(a A) { probe(a.c) }", "channel int"],
    ["type A struct{ B; c []int }; type B struct{ c chan int }; func f(a A) { probe(a.c) }", "slice int"],
    ["type I interface{ J }; type J interface{ C() chan int }; func f(i I) { probe(i.C()) }", "channel int"],
    ["type Q[T any] struct{ c chan T }; func f(q *Q[string]) { probe(q.c) }", "channel string"],
    ["type Q[T any] int; func (Q[E]) C() chan E; func f(q Q[bool]) { probe(q.C()) }", "channel bool"],
    ["type Pipe[T any] = chan T; func f(p Pipe[int]) { probe(p) }", "channel int"],
    ["func of[T any](items ...T) chan T; func f() { probe(of(1.5, 2.5)) }", "channel float64"],
    ["func first[S ~[]E, E any](s S) E; func f(cs []chan int) { probe(first(cs)) }", "channel int"],
    ["func zero[T any]() T; func f() { probe(zero[chan int]()) }", "channel int"],
    ["func f[C ~chan int](c C) { probe(<-c) }", "int"],
    ['func f() { probe(new(len(""))) }', "pointer int"],
    ["func f() { probe(2 * time.Second) }", "Duration"],
    ["func f(ctx context.Context) { probe(ctx.Done()) }", "channel struct"],
    ["func f(p *atomic.Pointer[other.Conn]) { probe(p.Load()) }", "pointer Conn"],
    ["func f() { probe(other.Events()) }", "unknown"],
    ["func f(time struct{ Second chan int }) { probe(time.Second) }", "channel int"],
    ["var a = b; var b = a; func f() { probe(a) }", "unknown"],
    ["type A struct{ *B }; type B struct{ *A }; func f(a A) { probe(a.missing) }", "unknown"],
  ])("%s", (code, expected) => {
    expect(spell(typeIn(packageOf(code)))).toBe(expected);
  });

  test("a type defined as itself has no underlying type", () => {
    expect(underlying(typeIn(packageOf("type A B; type B A; func f(a A) { probe(a) }"))).kind).toBe("unknown");
  });

  test("a name that two siblings declare is unknown", () => {
    const pkg = packageOf({ "a.go": "func f() { probe(x) }", "b.go": "var x chan int", "c.go": "var x []int" });
    expect(spell(typeIn(pkg))).toBe("unknown");
  });
});

describe("names", () => {
  test.each([
    ["func f() { probe(close) }", "builtin"],
    ["func close(); func f() { probe(close) }", "function"],
    ["func f(close func()) { probe(close) }", "variable"],
    ["func f() { probe(close); close := 1 }", "builtin"],
    ["func f(x struct{ close int }) { close: probe(close) }", "builtin"],
    ["func f() { probe(errgroup) }", "import"],
    ["func f() { probe(nowhere) }", undefined],
  ])("%s", (code, expected) => {
    const { scope, expr } = probe(packageOf(code));
    expect(scope.entityOf(expr)?.kind).toBe(expected);
  });

  test("lookupAt sees what is in scope at an offset", () => {
    const { scope, expr } = probe(packageOf("var top int; func f(p int) { { gone := 1 }; probe(0); later := 2 }"));
    const visible = ["top", "p", "gone", "later", "len"].filter((name) => scope.lookupAt(name, expr.start));
    expect(visible).toEqual(["top", "p", "len"]);
  });
});

describe("constants", () => {
  test.each([
    ["const (a = iota * 10; _; c)", "c", 20],
    ["const (kb = 1 << (10 * (iota + 1)); mb)", "mb", 1048576],
    ["", "7 / 2", 3],
    ["", "7.0 / 2", 3.5],
    ["const half float64 = 1", "half / 2", 0.5],
    ["", "0x_f + 0o10 + 010 + 0b1 + 'a'", 129],
    ["", "1<<64 - (1<<64 - 1)", 1],
    ["", 'len("é") == 2', true],
    ["", '"a\\t\\x41" + `\\n`', "a\tA\\n"],
    ["", "time.Duration(3) * time.Millisecond", 3e6],
    ["const a = b; const b = a", "a", undefined],
    ["", "1 / 0", undefined],
    ["", "1 << 1000000000", undefined],
    ["var v = 1", "v", undefined],
  ])("%s: %s", (declarations, expression, expected) => {
    const { scope, expr } = probe(packageOf(`func f() { probe(${expression}) }; ${declarations}`));
    expect(constantOf(scope, expr)).toBe(expected);
  });
});
