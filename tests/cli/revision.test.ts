import { describe, expect, it } from "vitest";
import { emptyResult } from "../../src/cli/result.js";
import { survivors } from "../../src/cli/revision/match.js";

/** Each line with `close` in it is a finding, whose message has a line number. */
function resultOf(filePath: string, lines: string[]) {
  const messages = lines.flatMap((text, index) =>
    text.includes("close")
      ? { ruleId: "r", severity: 2, line: index + 1, column: 1, message: `See line ${index}.` }
      : [],
  );
  return { ...emptyResult(filePath), source: lines.join("\n"), messages };
}

describe("the findings that a revision does not have", () => {
  it.each([
    ["lines are added above", ["a", "close(c)"], ["x", "y", "a", "close(c)"], []],
    ["the line is indented", ["a", "close(c)", "b"], ["a", "if x {", "\tclose(c)", "}", "b"], []],
    ["the line is edited", ["a", "close(c)", "b"], ["a", "close(done) // why", "b"], []],
    ["the code is moved", ["close(c)", "a", "b", "c"], ["a", "b", "c", "close(c)"], []],
    ["the same fault is added above", ["a", "b", "close(c)", "c"], ["close(c)", "a", "b", "close(c)", "c"], [1]],
    ["one is repaired and another added", ["close(c)", "a", "b", "c"], ["a", "b", "c", "close(d)"], [4]],
  ])("when %s", (_, before, after, lines) => {
    const current = resultOf("/p/a.go", after);
    const old = survivors([resultOf("/p/a.go", before)], [current], (file) => file);
    expect(current.messages.filter((message) => !old.has(message)).map(({ line }) => line)).toEqual(lines);
  });

  it("leave out code that moved within its package, and not code that moved to another", () => {
    const before = [resultOf("/p/a.go", ["close(c)"])];
    const count = (file: string) => survivors(before, [resultOf(file, ["a", "close(c)"])], (name) => name).size;
    expect([count("/p/b.go"), count("/q/a.go")]).toEqual([1, 0]);
  });
});
