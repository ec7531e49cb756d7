import fs, { readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { fileAt, type GoPackage, loadPackage, mayUseChannels } from "../../src/go/packages/index.js";
import { openFile, withText, withUnsaved } from "../../src/go/packages/index.js";
import { scratch } from "../checks/scratch.js";

const P = "package p\n";
const namesIn = ({ files }: GoPackage): string[] => files.map(({ source }) => basename(source.path));

/** Does what a lint of the file does. */
function lint(path: string, text = readFileSync(path, "utf8")): GoPackage {
  openFile(path, text);
  return loadPackage(path, text);
}

test("a package is the files that the go command would take, and its tests only for a test", () => {
  const at = scratch({
    "a.go": P,
    "b.go": `\uFEFF// A comment.\n${P}`,
    "a_test.go": P,
    "x_test.go": "package p_test",
    "gen.go": "package main",
    "_old.go": P,
    ".#a.go": "",
    "folder.go/c.go": P,
  });
  expect(lint(at("a.go"))).toMatchObject({ name: "p", incomplete: false });
  expect(namesIn(lint(at("a.go")))).toEqual(["a.go", "b.go"]);
  expect(namesIn(lint(at("a_test.go")))).toEqual(["a.go", "a_test.go", "b.go"]);
  expect(namesIn(lint(at("x_test.go")))).toEqual(["x_test.go"]);
});

test("its files share one package, and one tree each", () => {
  const at = scratch({ "a.go": P, "b.go": `\uFEFF${P}`, "c_test.go": P });
  const opened = openFile(at("a.go"), P);
  const pkg = loadPackage(at("a.go"), P);
  expect(fileAt(pkg, at("a.go"))).toBe(opened);
  expect(openFile(at("b.go"), P)).toBe(fileAt(pkg, at("b.go")));
  expect(loadPackage(at("b.go"), P)).toBe(pkg);
  expect(lint(at("c_test.go")).files[0]).toBe(opened);
  writeFileSync(at("c_test.go"), `${P}var changed int`);
  expect(lint(at("a.go"))).toBe(pkg);
});

test("the linted text wins over the disk, but only for its own lint", () => {
  const at = scratch({ "a.go": P, "b.go": P });
  const edited = `${P}var edited int`;
  expect(fileAt(lint(at("a.go"), edited), at("a.go")).source.text).toBe(edited);
  expect(lint(at("a.go"), edited)).toBe(lint(at("a.go"), edited));
  expect(fileAt(lint(at("b.go")), at("a.go")).source.text).toBe(P);
});

test("the linted file keeps its tree when the disk has changed under it", () => {
  const at = scratch({ "a.go": P });
  lint(at("a.go"));
  writeFileSync(at("a.go"), `${P}var saved int`);
  const opened = openFile(at("a.go"), P);
  expect(fileAt(loadPackage(at("a.go"), P), at("a.go"))).toBe(opened);
});

test("the linted file need not exist, nor its folder", () => {
  const at = scratch({ "a.go": P });
  expect(namesIn(lint(at("new.go"), P))).toEqual(["a.go", "new.go"]);
  for (const path of [at("missing/new.go"), at("a.go/block.go")]) {
    expect(lint(path, P)).toMatchObject({ files: [{ source: { path } }], incomplete: false });
  }
});

describe.each([2, 200])("among %i files", (count) => {
  const folder = () =>
    scratch(Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.go`, `${P}var a${i} int`])));

  test("a sibling is noticed when it changes, comes or goes", () => {
    const at = folder();
    utimesSync(at("1.go"), 1, 1);
    lint(at("0.go"));
    writeFileSync(at("1.go"), `${P}var b1 int`);
    utimesSync(at("1.go"), 1, 1);
    expect(fileAt(lint(at("0.go")), at("1.go")).source.text).toContain("b1");
    writeFileSync(at("new.go"), P);
    expect(namesIn(lint(at("0.go")))).toContain("new.go");
    rmSync(at("1.go"));
    expect(namesIn(lint(at("0.go")))).not.toContain("1.go");
  });

  test("unsaved texts stand in for the disk for a while", async () => {
    const at = folder();
    const texts = new Map<string, string>();
    await withUnsaved(texts, async () => {
      lint(at("0.go"));
      texts.set(at("1.go"), P);
      expect(fileAt(lint(at("0.go")), at("1.go")).source.text).toBe(P);
    });
    expect(fileAt(lint(at("0.go")), at("1.go")).source.text).toContain("a1");
  });
});

test("linting every file of a large package looks at each only a few times", () => {
  const names = Array.from({ length: 300 }, (_, i) => `${i}.go`);
  const at = scratch(Object.fromEntries(names.map((name) => [name, P])));
  // A steady clock, so that the count does not depend on the machine.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 0.01));
  const stat = vi.spyOn(fs, "statSync");
  syncBuiltinESMExports();
  const packages = new Set(names.map((name) => lint(at(name), P)));
  const looks = stat.mock.calls.length;
  clock.mockRestore();
  stat.mockRestore();
  syncBuiltinESMExports();
  expect(packages.size).toBe(1);
  expect(looks).toBeGreaterThanOrEqual(names.length);
  expect(looks).toBeLessThan(names.length * 20);
});

test.each<[string, string, string | Buffer, boolean]>([
  ["half typed", "b.go", `${P}func f() {`, true],
  ["without its package clause", "b.go", "pack", true],
  ["in UTF-16", "b.go", Buffer.from(P, "utf16le"), true],
  ["broken, but of another package", "b.go", "package q\nfunc {", false],
  ["broken, but a test", "b_test.go", "pack", false],
])("a sibling that is %s", (_, name, content, incomplete) => {
  const pkg = lint(scratch({ "a.go": P, [name]: content })("a.go"));
  expect([namesIn(pkg), pkg.incomplete]).toEqual([["a.go"], incomplete]);
});

test("a link is followed, and one that dangles makes the package incomplete", () => {
  const at = scratch({ "a.go": P, "target.txt": P });
  symlinkSync(at("target.txt"), at("b.go"));
  expect(namesIn(lint(at("a.go")))).toEqual(["a.go", "b.go"]);
  rmSync(at("target.txt"));
  expect(lint(at("a.go")).incomplete).toBe(true);
});

test("the Go version is that of the nearest go.mod", () => {
  const at = scratch({ "go.mod": "module m\n\ngo 1.21.3\n", "p/a.go": P, "old/go.mod": "module old", "old/a.go": P });
  expect([lint(at("p/a.go")).goVersion, lint(at("old/a.go")).goVersion]).toEqual([21, 16]);
  writeFileSync(at("go.mod"), "module m\r\ngo 1.23rc1\r\n");
  expect(lint(at("p/a.go")).goVersion).toBe(23);
});

test.each([
  [`${P}func f(c chan int)`, true],
  [`${P}func f() { <-ctx.Done() }`, true],
  [`${P}func f() { close(other.C) }`, true],
  [`${P}func f() { for range time.Tick(1) {} }`, true],
  [`${P}func f() { close /* it */ (other.C) }`, true],
  [`${P}func f() { for range\n\tticker.\n\tC {} }`, true],
  [`${P}// for range time.Tick(1) {}`, false],
  ["package /* the */ main\nfunc f() { go g() }", true],
  [`${P}func f() { file.close(); go change() }`, false],
  [`${P}// a <- b\nvar s = "chan"`, false],
  ["package main\nfunc f() { go g() }", true],
])("a package with %j may use channels: %s", (sibling, expected) => {
  const [clause] = sibling.split("\n");
  expect(mayUseChannels(scratch({ "b.go": sibling })("a.go"), clause)).toBe(expected);
});

test("trying an edit shares the other files and disturbs nothing", () => {
  const at = scratch({ "a.go": P, "b.go": P });
  const pkg = lint(at("a.go"));
  const edited = withText(pkg, at("a.go"), `${P}var a int`);
  expect(edited.files[0].tree.decls).toHaveLength(1);
  expect(edited.files[1]).toBe(pkg.files[1]);
  expect(lint(at("a.go"))).toBe(pkg);
});

test("folders that have not been used for long are forgotten", () => {
  const at = scratch({ "a.go": P });
  const pkg = lint(at("a.go"));
  for (let i = 0; i < 100; i++) lint(at(`${i}/a.go`), P);
  expect(lint(at("a.go"))).not.toBe(pkg);
});
