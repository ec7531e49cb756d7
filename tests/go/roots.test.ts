import { describe, expect, test } from "vitest";
import { lowerPackage } from "../../src/go/lower/index.js";
import type { GoPackage } from "../../src/go/packages/index.js";
import { findingsIn, packageOf } from "./in-memory.js";

const rootsOf = (pkg: GoPackage) => lowerPackage(pkg)?.roots.map(({ routine }) => routine.name);

describe("a package put together for a file with build variants", () => {
  const shared = packageOf({
    "notify_linux.go": "func notify(c chan int) {\nc <- 1\n}",
    "main.go": `
func relay(c chan int) { notify(c) }
func Uses() { go relay(make(chan int)) }
func Apart() { c := make(chan int); close(c) }`,
  });
  const own = { ...shared, preferred: shared.files[0] };

  test("runs only the roots that can lead into that file", () => {
    expect(rootsOf(shared)).toEqual(["Uses", "Apart"]);
    expect(rootsOf(own)).toEqual(["Uses"]);
    expect(findingsIn(own)).toEqual(["leaked-sender: c <- 1"]);
  });
});

describe("a function with no channel syntax of its own", () => {
  const rootsAmong = (others: number) =>
    rootsOf(
      packageOf(`
type Feed struct{ items chan int }
func NewFeed() *Feed { return &Feed{make(chan int)} }
func Constructs() { NewFeed() }
func Times() { time.NewTimer(1) }
${Array.from({ length: others }, (_, n) => `func F${n}() { close(make(chan int)) }`).join("\n")}`),
    ).filter((name) => name === "Constructs" || name === "Times");

  test("is run in a small package, in a larger one if it calls a constructor, and in a large one not at all", () => {
    expect(rootsAmong(0)).toEqual(["Constructs", "Times"]);
    expect(rootsAmong(20)).toEqual(["Constructs"]);
    expect(rootsAmong(50)).toEqual([]);
  });
});
