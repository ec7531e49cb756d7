import fs from "node:fs";
import { withUnsaved } from "../go/packages/index.js";
import { applyEdits } from "../model/repair.js";
import { reasonFor } from "./errors.js";
import { bestRepair, type Result } from "./result.js";
import { BYTE_ORDER_MARK, type Source, withoutMark, writeAtomically } from "./source.js";
import { displayPath } from "./text.js";

/** A file's text after its repairs. */
export interface Revision {
  readonly source: Source;
  readonly text: string;
  readonly repairs: number;
}

type Lint = (source: Source) => Promise<Result | undefined>;

/**
 * Repairs a package in memory. Each suggestion was checked against the text that it was made for, and two may clash or
 * do the same job. So, unlike ESLint's fixer, this applies one and asks again, with every file seeing the others' edits.
 */
export async function revise(sources: readonly Source[], lint: Lint): Promise<Revision[]> {
  const drafts = sources.map((source) => ({ source, text: source.text, repairs: 0, tried: new Set([source.text]) }));
  const unsaved = new Map<string, string>();
  await withUnsaved(unsaved, async () => {
    for (let settled = false; !settled;) {
      settled = true;
      for (const draft of drafts) {
        for (;;) {
          const text = await repairOnce({ ...draft.source, text: draft.text }, lint);
          if (text === undefined || draft.tried.has(text) || draft.repairs === MAX_REPAIRS) break;
          draft.tried.add(text);
          draft.text = text;
          draft.repairs++;
          unsaved.set(draft.source.path, withoutMark(text));
          settled = drafts.length === 1;
        }
      }
    }
  });
  return drafts.filter(({ repairs }) => repairs > 0);
}

/** For one file. Only repairs that feed each other for ever could reach it. */
const MAX_REPAIRS = 1000;

async function repairOnce(source: Source, lint: Lint): Promise<string | undefined> {
  const repair = (await lint(source))?.messages.map(bestRepair).find(Boolean);
  if (!repair) return undefined;
  const mark = source.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const [start, end] = repair.range;
  return mark + applyEdits(withoutMark(source.text), [{ start, end, text: repair.text }]);
}

/** Gives the reason if it could not. */
export function save({ source, text }: Revision): string | undefined {
  try {
    if (fs.readFileSync(source.path, "utf8") !== source.text) throw new Error("it changed while it was being checked");
    writeAtomically(source.path, text);
    return undefined;
  } catch (error) {
    return `cannot write ${displayPath(source.path)}: ${reasonFor(error)}`;
  }
}
