// The one reader of test programs. docs/measuring.md describes their form.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { structuredPatch } from "diff";
import { Linter } from "eslint";
import chanlint from "../../src/index.js";

export const CASES = fileURLToPath(new URL("../cases", import.meta.url));

/** Every folder of cases. */
export const FOLDERS = fs
  .readdirSync(CASES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** The folders whose cases are each one `main` package, which can be repaired and run. */
export const GO_FOLDERS = ["go", "repairs", "trees"];

/** Ends the line on which a report begins, and gives its rule and the first line of the text that it covers. */
const MARKER = / \/\/ want (possibly )?(\S+)(?: `(.*?)`)?(?= \/\/ want |$)/gm;

const SOURCE = /\.(go|[cm]?[jt]sx?)$/;
const STRICT_ONLY = ["no-uncancellable-send", "no-unjoined-goroutine", "prefer-directional-channel"];

/** The rules that report what the channel analysis finds. Each has the option `possible`. */
export const CHANNEL_RULES = Object.entries(chanlint.rules)
  .filter(([, { meta }]) => meta.defaultOptions?.[0]?.possible !== undefined)
  .map(([name]) => name);

/** The text of each file, by its path. */
export type Files = Record<string, string>;

export interface Marker {
  file: string;
  line: number;
  rule: string;
  /** Whether the rule reports it only with the option `possible`. */
  possible: boolean;
  /** A program that is written inside a test may leave it out. */
  span: string | undefined;
}

export interface Case {
  /** Its path under tests/cases, without `_test` and the extension. */
  name: string;
  /** Without the markers. */
  files: Files;
  markers: Marker[];
  /** The markers in the form that `placeOf` gives. */
  wanted: string[];
}

export interface Report extends Linter.LintMessage {
  file: string;
  text: string;
  /** Where the file was while it was linted. */
  path: string;
  /** Whether it is reported only with the option `possible`. */
  possible?: boolean;
}

export function listCases(folder: string): Case[] {
  return fs
    .readdirSync(path.join(CASES, folder), { withFileTypes: true })
    .filter(({ name }) => !name.endsWith(".golden"))
    .map((entry) => {
      const source = path.join(CASES, folder, entry.name);
      if (entry.isDirectory()) return caseOf(`${folder}/${entry.name}`, filesUnder(source));
      const [, name, ending] = /^(.+?)((?:_test)?\.\w+)$/.exec(entry.name);
      return caseOf(`${folder}/${name}`, { [`main${ending}`]: fs.readFileSync(source, "utf8") });
    });
}

function filesUnder(folder: string): Files {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return Object.fromEntries(
    names
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name.replaceAll(path.sep, "/"), fs.readFileSync(path.join(folder, name), "utf8")]),
  );
}

export function caseOf(name: string, marked: Files): Case {
  const files = mapFiles(marked, withoutMarkers);
  const markers = Object.entries(marked).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) =>
      Array.from(line.matchAll(MARKER), ([, possibly, rule, span]) => {
        return { file, line: index + 1, rule, possible: possibly !== undefined, span };
      }),
    ),
  );
  const wanted = markers.map((marker) => {
    const { file, line, rule, span } = marker;
    const column = files[file].split("\n")[line - 1].indexOf(span) + 1;
    return `${file}:${line}:${column} ${labelOf(rule, marker)} ${span}`;
  });
  return { name, files, markers, wanted };
}

export function withoutMarkers(text: string) {
  return text.replace(MARKER, "");
}

export function mapFiles(files: Files, change: (text: string) => string): Files {
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, change(text)]));
}

/** Writes the files to a scratch folder, and lints those that are source. */
export function lintFiles(files: Files, config: Linter.Config[] = chanlint.configs.recommended): Report[] {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-case-"));
  try {
    for (const [file, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
      fs.writeFileSync(path.join(cwd, file), text);
    }
    return Object.entries(files)
      .filter(([file]) => SOURCE.test(file) && !/(^|\/)(node_modules|vendor)\//.test(file))
      .flatMap(([file, text]) =>
        new Linter({ cwd })
          .verify(text, config, path.join(cwd, file))
          .map((message) => ({ ...message, file, text, path: path.join(cwd, file) })),
      );
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/** Like `lintFiles`, but with the option `possible` on for some rules. Tells which reports need it. */
export function lintWithPossible(files: Files, config: Linter.Config[], rules: string[]): Report[] {
  const reports = lintFiles(files, [...config, settingRules(rules, ["error", { possible: true }])]);
  if (rules.length === 0 || reports.length === 0) return reports;
  const certain = lintFiles(files, [...config, { settings: { chanlint: { suggestions: false } } }]).map(placeOf);
  return reports.map((report) => ({ ...report, possible: !certain.includes(placeOf(report)) }));
}

/** Under `recommended`, with as much of `strict` as the markers ask for. */
export function lintCase({ files, markers }: Case): Report[] {
  const strictRules = markers.map(({ rule }) => rule).filter((rule) => STRICT_ONLY.includes(rule));
  const possibleRules = markers.filter(({ possible }) => possible).map(({ rule }) => rule);
  return lintWithPossible(files, [...chanlint.configs.recommended, settingRules(strictRules, "error")], possibleRules);
}

export function settingRules(rules: string[], entry: Linter.RuleEntry): Linter.Config {
  return { rules: Object.fromEntries(rules.map((rule) => [`chanlint/${rule}`, entry])) };
}

export function ruleOf({ ruleId, message }: Linter.LintMessage) {
  return ruleId?.replace("chanlint/", "") ?? message;
}

/** A rule as a marker names it. */
export function labelOf(rule: string, { possible }: Marker | Report) {
  return possible ? `possibly ${rule}` : rule;
}

export function placeOf(report: Report) {
  const { file, text, line, column, endLine, endColumn = column } = report;
  const span = text.split(/\r?\n/)[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return `${file}:${line}:${column} ${labelOf(ruleOf(report), report)} ${span}`;
}

export function applySuggestion(text: string, { fix }: Linter.LintSuggestion) {
  return text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
}

/** What a golden file holds: each message, and under it each suggestion as a patch. */
export function transcriptOf(reports: Report[]) {
  const sections = reports.flatMap((report) => [
    `${report.file}:${report.line} ${report.message}`,
    ...(report.suggestions ?? []).map((suggestion) => {
      const { hunks } = structuredPatch("", "", report.text, applySuggestion(report.text, suggestion), "", "", {
        context: 2,
      });
      const patch = hunks.map(({ lines }) => lines.map((line) => line.trimEnd()).join("\n")).join("\n...\n");
      return `=== ${suggestion.desc}\n${patch}`;
    }),
  ]);
  return `${sections.join("\n\n")}\n`;
}
