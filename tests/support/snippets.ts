// Programs that are written inside a test, because they are short or are made from a table.
import typescriptParser from "@typescript-eslint/parser";
import type { Linter } from "eslint";
import { expect, test } from "vitest";
import chanlint from "../../src/index.js";
import { caseOf, CHANNEL_RULES, labelOf, lintWithPossible, ruleOf, settingRules, withoutMarkers } from "./cases.js";

export interface Options {
  /** Decides the language. */
  path?: string;
  settings?: object;
  /** ESLint's default parser, in place of typescript-eslint's. */
  espree?: boolean;
  /** False leaves out the findings that are possible but not certain. */
  possible?: boolean;
}

export function parsingFor({ path = "route.ts", espree = false }: Options): Linter.Config {
  if (path.endsWith(".go")) return { language: "chanlint/go" };
  return {
    languageOptions: espree ? { parserOptions: { ecmaFeatures: { jsx: true } } } : { parser: typescriptParser },
  };
}

/** Compares what the channel rules report with the markers in the code. */
export function expectMarks(code: string, options: Options = {}) {
  const { path = "route.ts", settings = {}, possible = true } = options;
  const language = path.endsWith(".go") ? "chanlint/go" : "js/js";
  const rules = CHANNEL_RULES.filter((rule) => chanlint.rules[rule].meta.languages.includes(language));
  const config = [
    { files: ["**/*.*"], plugins: { chanlint }, settings, ...parsingFor(options) },
    { settings: { chanlint: { suggestions: false } }, ...settingRules(rules, "error") },
  ];
  const { files, markers } = caseOf(path, { [path]: code });
  const reports = lintWithPossible(files, config, possible ? rules : []);
  expect(reports.map((report) => `${report.line} ${labelOf(ruleOf(report), report)}`).sort()).toEqual(
    markers.map((marker) => `${marker.line} ${labelOf(marker.rule, marker)}`).sort(),
  );
}

export function check(title: string, code: string, options?: Options) {
  test(title, () => expectMarks(code, options));
}

/** A faulty program, and its correct twins: each is the same program with one text replaced and no markers. */
export function twins(title: string, code: string, repairs: Record<string, [string, string]>, options?: Options) {
  test(title, () => {
    expect(withoutMarkers(code)).not.toBe(code);
    expectMarks(code, options);
  });
  for (const [name, [from, to]] of Object.entries(repairs)) {
    test(`${title}: silent ${name}`, () => {
      expect(code).toContain(from);
      expectMarks(withoutMarkers(code.replace(from, to)), options);
    });
  }
}
