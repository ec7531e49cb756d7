import path from "node:path";
import { describe, expect, test } from "vitest";
import { CASES, FOLDERS, lintCase, listCases, placeOf, transcriptOf } from "../support/cases.js";

describe.each(FOLDERS)("%s", (folder) => {
  test.each(listCases(folder))("$name", async (testCase) => {
    const reports = lintCase(testCase);
    expect(reports.map(placeOf)).toEqual(testCase.wanted);
    // The name says what the markers say, so a marker cannot be lost unnoticed.
    expect(testCase.wanted.length === 0).toBe(testCase.name.endsWith("-ok"));
    if (reports.length === 0) return;
    await expect(transcriptOf(reports)).toMatchFileSnapshot(path.join(CASES, `${testCase.name}.golden`));
  });
});
