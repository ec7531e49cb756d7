import { applySuggestion, type Case, lintCase, listCases, type Report } from "../support/cases.js";

/** The folders of scripts that can be run, and whose faulty ones say on their first line what a run shows. */
const FOLDERS = ["after-cancel", "early-write", "failure-path", "libraries", "own-close", "rules", "two-endings"];

export interface Program extends Case {
  /** Absent when it is correct. */
  symptom: string | undefined;
}

export function listPrograms(): Program[] {
  return FOLDERS.flatMap((folder) => listCases(`ts-${folder}`)).map((program) => {
    return { ...program, symptom: /^\/\/ symptom: (.*)/.exec(fileOf(program)[1])?.[1] };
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
