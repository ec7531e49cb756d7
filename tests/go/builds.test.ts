import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { loadBuilds, type Target } from "../../src/go/packages/index.js";
import { languageVersionOf } from "../../src/go/packages/package.js";
import { lintFiles, listCases, ruleOf } from "../support/cases.js";
import { Workspace } from "../support/workspace.js";

/** A file that uses a channel, with the given lines above its package clause. */
const file = (heading = "", code = "") => `${heading}\n\npackage p\n${code}\nvar _ chan int\n`;

/** The builds in which the first file is analysed, each as the names of its files. */
function buildsOf(files: Record<string, string>, target?: Target) {
  const [[name, text]] = Object.entries(files);
  const builds = loadBuilds(Workspace.create(files).path(name), text, target);
  return builds.map((pkg) => pkg.files.map(({ source }) => basename(source.path, ".go")).join(" "));
}

describe("two files", () => {
  test.each([
    ["a_linux.go", "", "b_windows.go", "", false],
    ["a_linux.go", "", "b_arm64.go", "", true],
    ["a_js.go", "", "b_amd64.go", "", false],
    ["a_linux_test.go", "", "b_darwin_arm64.go", "", false],
    ["linux.go", "", "windows.go", "", true],
    ["a_android.go", "", "b_linux.go", "", true],
    ["a.go", "//go:build unix", "b_windows.go", "", false],
    ["a.go", "//go:build trace", "b.go", "//go:build !trace", false],
    ["a.go", "//go:build x && (y || z)", "b.go", "//go:build !y", true],
    ["a.go", "//go:build go1.21", "b.go", "//go:build !go1.22", true],
    ["a.go", "//go:build go1.22", "b.go", "//go:build !go1.21", false],
    ["a.go", "", "b.go", "//go:build ignore", false],
    ["a.go", "// +build x,y z\n// +build !z", "b.go", "//go:build !x", false],
    ["a.go", "/*\n//go:build windows\n*/", "b_linux.go", "", true],
    ["a.go", "//go:build windows &&", "b_linux.go", "", true],
    ["a.go", `//go:build ${"(".repeat(100_000)}windows`, "b_linux.go", "", true],
  ])("%s %.40j and %s %j share a build: %s", (first, firstHeading, second, secondHeading, expected) => {
    const builds = buildsOf({ [first]: file(firstHeading), [second]: file(secondHeading) });
    expect(builds.some((names) => names.includes(" "))).toBe(expected);
  });

  test("do not when one needs cgo and the other its absence", () => {
    expect(buildsOf({ "a.go": file("//go:build !cgo"), "b.go": file("", 'import "C"') })).toEqual(["a"]);
  });

  test("do not when each is a program, though they share its helpers", () => {
    const main = file("", "func main() {}");
    expect(buildsOf({ "help.go": file(), "one.go": main, "two.go": main })).toEqual(["help one", "help two"]);
  });
});

test("variants that cannot matter to a channel take no build of their own", () => {
  const variant = "package p\nfunc pageSize() int { return size() }";
  expect(buildsOf({ "a.go": file(), "b_linux.go": variant, "b_windows.go": variant })).toEqual(["a b_linux"]);
});

test.each([
  [{}, ["a b_linux", "a b_windows", "a b_linux c"]],
  [{ goos: "windows" }, ["a b_windows", "a b_windows c"]],
  [{ buildTags: [] }, ["a b_linux", "a b_windows"]],
  [{ goos: "darwin", buildTags: ["trace"] }, ["a c"]],
])("the target %j leaves the builds %j", (target, expected) => {
  const files = { "a.go": file(), "b_linux.go": file(), "b_windows.go": file(), "c.go": file("//go:build trace") };
  expect(buildsOf(files, target)).toEqual(expected);
});

test("a file for another target is in no build, and an ignored one is alone", () => {
  expect(buildsOf({ "a_windows.go": file(), "b.go": file() }, { goos: "linux" })).toEqual([]);
  expect(buildsOf({ "a.go": file("//go:build ignore"), "b.go": file() }, { goos: "linux" })).toEqual(["a"]);
});

test.each([
  ["", 25],
  ["//go:build go1.22 && linux", 22],
  ["//go:build go1.22 || linux", 25],
  ["//go:build !go1.22", 25],
  ["//go:build go1.18", 21],
])("in a module for Go 1.25, a file headed %j is written in Go 1.%i", (heading, expected) => {
  const workspace = Workspace.create({ "go.mod": "module m\ngo 1.25\n" });
  const [pkg] = loadBuilds(workspace.path("a.go"), file(heading));
  expect(languageVersionOf(pkg, pkg.files[0])).toBe(expected);
});

describe("settings", () => {
  const { files } = listCases("go-builds").find(({ name }) => name.endsWith("/one-system-never-closes"));
  const rulesWith = (settings: object) =>
    lintFiles(files, [...chanlint.configs.recommended, { settings: { chanlint: settings } }]).map(ruleOf);

  test("restrict the builds", () => {
    expect(rulesWith({ goos: "linux" })).toEqual([]);
    expect(rulesWith({ goos: "windows", goarch: "arm64", buildTags: ["x"] })).toEqual(["no-unclosed-range"]);
  });

  test.each([
    [{ goos: "macos" }, /settings.chanlint.goos must be one of aix, .*, but it is 'macos'/],
    [{ goos: "js", goarch: "amd64" }, "settings.chanlint.goarch must be one of wasm, but it is 'amd64'"],
    [{ buildTags: "a,b" }, "settings.chanlint.buildTags must be a list of build tags, but it is 'a,b'"],
  ])("refuse %j", (settings, message) => {
    expect(() => rulesWith(settings)).toThrow(message);
  });
});
