import fs from "node:fs";
import path from "node:path";
import { applySuggestion, type Case, caseOf, lintCase, type Report } from "../support/cases.js";

export const FIXTURES = path.join(import.meta.dirname, "fixtures");

export interface Fixture extends Case {
  /** What running it shows, from its first line. Absent when it is correct. */
  symptom: string | undefined;
}

export function listFixtures(): Fixture[] {
  return fs
    .readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
    .filter((file) => path.dirname(file) !== "." && !file.endsWith(".golden"))
    .sort()
    .map((file) => {
      const text = fs.readFileSync(path.join(FIXTURES, file), "utf8");
      const { dir, name, ext } = path.parse(file);
      return { ...caseOf(`${dir}/${name}`, { [`main${ext}`]: text }), symptom: /^\/\/ symptom: (.*)/.exec(text)?.[1] };
    });
}

/** The name and text of a case's only file. */
export function fileOf({ files }: Case): [file: string, text: string] {
  return Object.entries(files)[0];
}

const reportsByText = new Map<string, Report[]>();

export function lintText(program: Case, text: string): Report[] {
  if (!reportsByText.has(text))
    reportsByText.set(text, lintCase({ ...program, files: { [fileOf(program)[0]]: text } }));
  return reportsByText.get(text);
}

/** Takes first suggestions, one at a time, until there are none. A program may have several defects. */
export function repairFully(program: Case, text: string, rounds = 5): { text: string; left: Report[] } {
  const left = lintText(program, text);
  const [first] = left.flatMap(({ suggestions = [] }) => suggestions);
  return first && rounds > 0 ? repairFully(program, applySuggestion(text, first), rounds - 1) : { text, left };
}
