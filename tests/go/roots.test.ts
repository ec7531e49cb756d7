import { describe, expect, test } from "vitest";
import { lowerPackage } from "../../src/go/lower/index.js";
import type { GoPackage } from "../../src/go/packages/index.js";
import { packageOf } from "./in-memory.js";

const rootsOf = (pkg: GoPackage) => lowerPackage(pkg)?.roots.map(({ routine }) => routine.name);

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
