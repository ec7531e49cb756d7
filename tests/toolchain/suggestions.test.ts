import { describe, expect, test } from "vitest";
import { applySuggestion, type Case, GO_FOLDERS, lintCase, listCases, type Report, ruleOf } from "../support/cases.js";
import { checkGoPrograms, type GoProgram } from "./go-programs.js";

/** Their suggestions need only compile: one of them is to end in a panic. */
const SYNTACTIC = ["no-unreachable", "no-missing-return"];

/** The case after one suggestion. Where it has several defects, it can run only after the last is repaired. */
function* repairsOf(testCase: Case, reports: Report[], name: string): Iterable<GoProgram> {
  for (const report of reports) {
    for (const suggestion of report.suggestions ?? []) {
      const files = { ...testCase.files, [report.file]: applySuggestion(report.text, suggestion) };
      const repaired = { ...testCase, files };
      const left = lintCase(repaired);
      const step = `${name} > ${suggestion.messageId}`;
      yield { name: step, files, runs: left.length === 0 && !SYNTACTIC.includes(ruleOf(report)) };
      if (step.split(">").length <= 3) yield* repairsOf(repaired, left.slice(0, 1), step);
    }
  }
}

describe("the checks", () => {
  test("notice each kind of fault, and nothing in a correct program", async () => {
    const bodies = {
      correct: "c := make(chan int)\n\tgo func() { c <- 1 }()\n\t<-c",
      crooked: "_ =   1",
      dead: "return\n\tprintln()",
      leaky: "go func() { <-make(chan int) }()",
      panicky: "var c chan int\n\tclose(c)",
      racy: "n, c := 0, make(chan int)\n\tgo func() { n++; c <- 0 }()\n\tn++\n\t<-c",
    };
    const programOf = ([name, body]: string[]) => ({
      name,
      files: { "main.go": `package main\n\nfunc main() {\n\t${body}\n}\n` },
      runs: true,
    });
    expect(await checkGoPrograms(Object.entries(bodies).map(programOf))).toEqual([
      "gofmt: crooked/main.go",
      "run: leaky: leaks a goroutine",
      "run: panicky: panic: close of nil channel",
      "run: racy: WARNING: DATA RACE",
      "vet: dead/main.go:5:2: unreachable code",
    ]);
    expect(await checkGoPrograms([programOf(["broken", "n := 1"])])).toContainEqual(
      expect.stringMatching(/^build: broken.*not used/),
    );
  });
});

test("every Go suggestion is formatted, compiles, passes vet, and gives a program that runs cleanly", async () => {
  const programs = GO_FOLDERS.flatMap(listCases)
    .filter(({ wanted }) => wanted.length > 0)
    .flatMap((testCase) => [...repairsOf(testCase, lintCase(testCase), testCase.name)]);
  expect(programs.filter(({ runs }) => runs).length).toBeGreaterThan(100);
  expect(await checkGoPrograms(programs)).toEqual([]);
});
