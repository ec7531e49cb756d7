import { format } from "prettier";
import { describe, expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { applySuggestion, lintFiles, type Report } from "../support/cases.js";
import { fileOf, lintText, listPrograms } from "./programs.js";

const resultsOf = (reports: Report[]) =>
  reports.flatMap(({ text, suggestions = [] }) => suggestions.map((suggestion) => applySuggestion(text, suggestion)));

const TEMPLATE = /`[^`]*`/g;
const OTHER_STYLE = { parser: "typescript", semi: false, singleQuote: true, useTabs: true, endOfLine: "crlf" } as const;
const inOtherStyle = (text: string) => format(text, { ...OTHER_STYLE, printWidth: 120 });

const faulty = listPrograms().filter(({ symptom }) => symptom);

describe.each(faulty.map((fixture) => [fixture.name, fixture] as const))("the suggestions for %s", (_, fixture) => {
  const [file, text] = fileOf(fixture);

  test("follow the file's tabs, quotes, line ends and lack of semicolons, and keep its comments", async () => {
    const restyled = await inOtherStyle(text);
    const results = resultsOf(lintText(fixture, restyled));
    expect(results.length).toBeGreaterThan(0);
    for (const result of results) {
      expect(result.replace(TEMPLATE, "``")).not.toMatch(/(?<!\r)\n|;\r|^\t* |[ \t]\r/m);
      if (!restyled.includes('"')) expect(result).not.toContain('"');
      expect(result.match(TEMPLATE) ?? []).toEqual(expect.arrayContaining(restyled.match(TEMPLATE) ?? []));
      for (const comment of restyled.match(/(?<=\s|^)\/\/ .*/g)) expect(result).toContain(comment);
    }
  });

  if (file.endsWith(".js")) {
    test("are the same with either parser", async () => {
      const parsers = [await import("espree"), await import("@typescript-eslint/parser")];
      const [first, second] = parsers.map((parser) =>
        resultsOf(lintFiles(fixture.files, [...chanlint.configs.strict, { languageOptions: { parser } }])),
      );
      expect(first.length).toBeGreaterThan(0);
      expect(first).toEqual(second);
    });
  }
});
