import { describe, expect, test } from "vitest";
import type { Node } from "../../src/go/syntax/ast.js";
import { GoSyntaxError, parse } from "../../src/go/syntax/parse.js";
import { keywordAt, keywords } from "../../src/go/syntax/tokens.js";
import { childrenOf, pathTo, walk } from "../../src/go/syntax/walk.js";

/** A tree as nested lists, with leaves as they are written. */
function shapeOf(text: string, node: Node): string {
  const children = childrenOf(node).map((child) => shapeOf(text, child));
  return children.length > 0 ? `${node.type}(${children.join(" ")})` : text.slice(node.start, node.end);
}

function declaration(code: string): string {
  const text = `package p\n${code}`;
  return shapeOf(text, parse(text).decls[0]);
}

function statement(code: string): string {
  const text = `package p\nfunc f() {\n${code}\n}`;
  return (parse(text).functions[0].body?.list ?? []).map((stmt) => shapeOf(text, stmt)).join("; ");
}

/** The message of the first error, and the text from where it points. */
function errorIn(text: string): [string, string] | undefined {
  try {
    parse(text);
  } catch (error) {
    if (error instanceof GoSyntaxError) return [error.message, text.slice(error.offset, error.offset + 4)];
    throw error;
  }
}

test.each([
  [
    "_ = a || b && c == d + e*f - g",
    "AssignStmt(_ BinaryExpr(a BinaryExpr(b BinaryExpr(c BinaryExpr(BinaryExpr(d BinaryExpr(e f)) g)))))",
  ],
  ["c <- <-d", "SendStmt(c UnaryExpr(d))"],
  ["(<-chan int)(c)", "ExprStmt(CallExpr(ParenExpr(ChanType(int)) c))"],
  ["<-chan int(c)", "ExprStmt(UnaryExpr(CallExpr(ChanType(int) c)))"],
  ["if a == b {}", "IfStmt(BinaryExpr(a b) {})"],
  ["if f(T{}) {}", "IfStmt(CallExpr(f CompositeLit(T)) {})"],
  ["for i := range 10 {}", "RangeStmt(i 10 {})"],
  ["switch v := x.(type) {}", "TypeSwitchStmt(AssignStmt(v TypeAssertExpr(x)) {})"],
  ["a /* \n */ b // c\nd", "ExprStmt(a); ExprStmt(b); ExprStmt(d)"],
  ["p := new(1 + 2)", "AssignStmt(p CallExpr(new BinaryExpr(1 2)))"],
  ["_ = T{a.b: 1}", "AssignStmt(_ CompositeLit(T KeyValueExpr(SelectorExpr(a b) 1)))"],
])("the statement %j", (code, shape) => {
  expect(statement(code)).toBe(shape);
});

test.each([
  ["type A[N * M] int", "GenDecl(TypeSpec(A ArrayType(BinaryExpr(N M) int)))"],
  ["type G[P *M,] int", "GenDecl(TypeSpec(G FieldList(Field(P StarExpr(M))) int))"],
  ["type S[T any] = []T", "GenDecl(TypeSpec(S FieldList(Field(T any)) ArrayType(T)))"],
  ["func f(a, b int, c [2]T)", "FuncDecl(f FuncType(FieldList(Field(a b int) Field(c ArrayType(2 T)))))"],
  ["func f(a, b[T])", "FuncDecl(f FuncType(FieldList(Field(a) Field(IndexExpr(b T)))))"],
  ["func (r R) m[T any]()", "FuncDecl(FieldList(Field(r R)) m FuncType(FieldList(Field(T any)) ()))"],
])("the declaration %j", (code, shape) => {
  expect(declaration(code)).toBe(shape);
});

test("every keyword is found, and no name that resembles one", () => {
  expect(keywords.map((word) => keywordAt(word, 0, word.length))).toEqual(keywords);
  expect(
    ["Go", "fun", "funk", "chance", "casecasecase"].flatMap((word) => keywordAt(word, 0, word.length) ?? []),
  ).toEqual([]);
});

test("offsets count UTF-16 units, and a path leads to each node", () => {
  const text = 'package p\nvar _, 世界 = "😀", func() {}';
  const tree = parse(text);
  const start = text.indexOf("func");
  expect(tree.functions).toMatchObject([{ type: "FuncLit", start, end: text.length }]);
  expect(pathTo(tree, start, text.length).map(({ type }) => type)).toEqual(["File", "GenDecl", "ValueSpec", "FuncLit"]);
});

describe("errors", () => {
  test.each([
    ["func f() {", "Expected '}', found the end of the file.", ""],
    ["var a = f(1\n)", "Expected ',' or ')', found a new line.", "\n)"],
    ["func f() { a b }", "Expected ';' or a new line, found 'b'.", "b }"],
    ["func f() { go g }", "Expected a function call after 'go'.", "g }"],
    ["func f() { if a = 1 {} }", "Expected an expression, found a statement.", "a = "],
    ["func f() { for a, b, c := range d {} }", "A range has at most two variables.", "c :="],
    ["func f(a int, b) {}", "The parameter 'b' has no type.", "b) {"],
    ["func f(a int, *T) {}", "This parameter has no name, but others in the list do.", "*T) "],
    ["a := 1", "Expected a declaration, found 'a'.", "a :="],
    ['var a int\nimport "b"', "Imports must come before other declarations.", "impo"],
    ['var a = "b\n"', "This string is never closed.", '"b\n"'],
    ["var a = `b", "This raw string is never closed.", "`b"],
    ["/* a", "This comment is never closed.", "/* a"],
    ['var a = "\\q"', "Unknown escape sequence.", '\\q"'],
    ["var a = 'bc'", "A rune literal must hold exactly one character.", "'bc'"],
    ["var a = “b”", "Unexpected character U+201C '“'.", "“b”"],
    ["var a = \x1b", "Unexpected character U+001B.", "\x1b"],
    ["// \0", "The file contains a NUL character, which Go source may not.", "\0"],
  ])("%j", (code, message, at) => {
    expect(errorIn(`package p\n${code}`)).toEqual([message, at]);
  });

  test.each(["08", "0b2", "0x", "1__0", "1_", "1_.0", "0x1.8", "1e", "0_x1"])("the number %s", (number) => {
    expect(errorIn(`package p\nvar a = ${number}`)).toBeDefined();
  });

  test.each(["\uFEFF", ""])("UTF-16 that starts with %j is named as the cause", (mark) => {
    const little = Buffer.from(`${mark}package p`, "utf16le");
    for (const bytes of [little, Buffer.from(little).swap16()]) {
      expect(errorIn(bytes.toString("utf8"))?.[0]).toContain("UTF-16");
    }
  });
});

describe("limits", () => {
  test("size is measured in bytes", () => {
    expect(errorIn(`package p //${"é".repeat(8 * 1024 * 1024)}`)?.[0]).toContain("16 MiB");
  });

  test.each([
    ["(", ")"],
    ["f(", ")"],
    ["a[", "]"],
    ["[]T{", "}"],
    ["T{a: ", "}"],
    ["-+", ""],
    ["a || b && c == d + e * (", ")"],
    ["func() { x = ", "}"],
    ["func() { switch { case ", ": } }"],
    ["struct{ a ", "}"],
    ["interface{ m(a ", ") }"],
    ["func(a [", "]T)"],
    ["func() { type T[P * ", "] U }"],
  ])("nesting %j is refused before the stack runs out", (open, close) => {
    const nested = (depth: number): string => `package p\nvar _ = ${open.repeat(depth)}x${close.repeat(depth)}`;
    expect(errorIn(nested(100))).toBeUndefined();
    expect(errorIn(nested(5000))?.[0]).toContain("more than 1,000 deep");
  });

  test("chains are not nesting", () => {
    const tree = parse(
      `package p\nfunc f() { _ = x${" + x".repeat(10_000)}; x${".m()".repeat(10_000)}; if x {}${" else if x {}".repeat(2000)} }`,
    );
    const counts: Record<string, number> = {};
    walk(tree, ({ type }) => (counts[type] = (counts[type] ?? 0) + 1));
    expect(counts).toMatchObject({ BinaryExpr: 10_000, CallExpr: 10_000, IfStmt: 2001 });
  });
});
