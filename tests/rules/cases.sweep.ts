import { describe, expect, test } from "vitest";
import { applySuggestion, lintCase, listCases, mapFiles, placeOf, ruleOf, transcriptOf } from "../support/cases.js";

describe("as library code, with no main to start from", () => {
  /** The cases whose contract is about the process, with the rules that report them in a library. */
  const EXCEPTIONS: Record<string, string[]> = {
    // Only the end of `main` cuts goroutines off.
    "go/main-cancels-without-waiting": [],
    "go/main-exits-after-handoff": [],
    // In a library, a loop over a package-level channel may be a worker that is meant to last.
    "go/range-drains-open-buffer": [],
  };

  test.each(listCases("go"))("$name", (testCase) => {
    const files = mapFiles(testCase.files, (text) =>
      text.replace(/^package main/m, "package library").replace(/^func main\(/m, "func Main("),
    );
    const reports = lintCase({ ...testCase, files });
    if (testCase.name in EXCEPTIONS) expect(reports.map(ruleOf)).toEqual(EXCEPTIONS[testCase.name]);
    else expect(reports.map(placeOf)).toEqual(testCase.wanted);
  });
});

describe("with CRLF line ends", () => {
  const faulty = ["repairs", "go-flow", "ts-flow"].flatMap(listCases).filter(({ wanted }) => wanted.length > 0);

  test.each(faulty)("$name gets the same suggestions, in CRLF", (testCase) => {
    const reports = lintCase({ ...testCase, files: mapFiles(testCase.files, (text) => text.replaceAll("\n", "\r\n")) });
    expect(transcriptOf(reports)).toBe(transcriptOf(lintCase(testCase)));
    for (const { fix } of reports.flatMap(({ suggestions = [] }) => suggestions))
      expect(fix.text).not.toMatch(/(?<!\r)\n/);
  });
});

test.each(["go-flow", "ts-flow"].flatMap(listCases))("each suggestion for $name silences its rule", (testCase) => {
  for (const { file, text, ruleId, suggestions = [] } of lintCase(testCase)) {
    for (const suggestion of suggestions) {
      const left = lintCase({ ...testCase, files: { [file]: applySuggestion(text, suggestion) } });
      expect(left.filter((report) => report.fatal || report.ruleId === ruleId)).toEqual([]);
    }
  }
});
