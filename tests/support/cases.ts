import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { structuredPatch } from "diff";
import { Linter } from "eslint";
import chanlint from "../../src/index.js";

export const CASES = fileURLToPath(new URL("../cases", import.meta.url));

export const GO_FOLDERS = ["go", "repairs", "trees"];

/** Ends the line on which a report begins, and gives its rule and the first line of the text that it covers. */
const MARKER = / \/\/ want (\S+) `(.*?)`(?= \/\/ want |$)/gm;

export type Files = Record<string, string>;

export interface Case {
  /** Its path under tests/cases, without the extension. */
  name: string;
  /** Without the markers. */
  files: Files;
  /** In the form that `placeOf` gives. */
  wanted: string[];
}

export interface Report extends Linter.LintMessage {
  file: string;
  text: string;
}

/** A case is a file, or a folder that is one Go package. */
export function listCases(folder: string): Case[] {
  const entries = fs.readdirSync(path.join(CASES, folder), { withFileTypes: true });
  return entries
    .filter((entry) => !entry.name.endsWith(".golden"))
    .map((entry) => {
      const source = path.join(CASES, folder, entry.name);
      const { name, ext } = path.parse(entry.name);
      const paths = entry.isDirectory()
        ? fs.readdirSync(source).map((file) => [file, path.join(source, file)])
        : [[`main${ext}`, source]];
      const files = Object.fromEntries(paths.map(([file, from]) => [file, fs.readFileSync(from, "utf8")]));
      return caseOf(`${folder}/${name}`, files);
    });
}

export function caseOf(name: string, marked: Files): Case {
  const wanted = Object.entries(marked).flatMap(([file, text]) =>
    text
      .split("\n")
      .flatMap((line, index) =>
        Array.from(
          line.matchAll(MARKER),
          ([, rule, span]) => `${file}:${index + 1}:${line.indexOf(span) + 1} ${rule} ${span}`,
        ),
      ),
  );
  return { name, files: mapFiles(marked, (text) => text.replace(MARKER, "")), wanted };
}

export function mapFiles(files: Files, change: (text: string) => string): Files {
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, change(text)]));
}

/** Lints the files of one folder, which is made for the purpose. */
export function lintFiles(files: Files, config: Linter.Config[] = chanlint.configs.recommended): Report[] {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "chanlint-case-"));
  try {
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, file), text);
    return Object.entries(files)
      .filter(([file]) => file !== "go.mod")
      .flatMap(([file, text]) =>
        new Linter({ cwd }).verify(text, config, file).map((message) => ({ ...message, file, text })),
      );
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

const STRICT_ONLY = /no-uncancellable-send|no-unjoined-goroutine|prefer-directional-channel/;

/** Under `recommended`, with any rule of `strict` that the case expects to hear from. */
export function lintCase({ files, wanted }: Case): Report[] {
  const extra = wanted.flatMap((place) => STRICT_ONLY.exec(place) ?? []).map((rule) => [`chanlint/${rule}`, "error"]);
  return lintFiles(files, [...chanlint.configs.recommended, { rules: Object.fromEntries(extra) }]);
}

export function ruleOf({ ruleId, message }: Linter.LintMessage) {
  return ruleId?.replace("chanlint/", "") ?? message;
}

export function placeOf(report: Report) {
  const { file, text, line, column, endLine, endColumn = column } = report;
  const span = text.split(/\r?\n/)[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined);
  return `${file}:${line}:${column} ${ruleOf(report)} ${span}`;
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
