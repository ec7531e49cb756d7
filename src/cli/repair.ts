import fs from "node:fs";
import { type BestRepair, observe } from "../driver/observer.js";
import { withUnsaved } from "../go/packages/index.js";
import { applyEdits } from "../model/repair.js";
import { MergedEdits } from "../repairs/merge.js";
import { reasonFor } from "./errors.js";
import { bestRepair, type Message, type Result } from "./result.js";
import { BYTE_ORDER_MARK, type Source, withoutMark, writeAtomically } from "./source.js";
import { displayPath } from "./text.js";

/** A file's text after its repairs. */
export interface Revision {
  readonly source: Source;
  readonly text: string;
  readonly repairs: number;
}

type Lint = (source: Source) => Promise<Result | undefined>;

interface Draft {
  readonly source: Source;
  text: string;
  repairs: number;
  /** Every text that it has had, so that two repairs cannot undo each other for ever. */
  readonly tried: Set<string>;
}

/** For one file. Only repairs that feed each other for ever could reach it. */
const MOST_PASSES = 1000;

/**
 * Repairs a package in memory. Each suggestion was checked against the text that it was made for, so a pass applies
 * only some that cannot interfere, and then asks again, with every file seeing the others' edits.
 */
export async function revise(sources: readonly Source[], lint: Lint): Promise<Revision[]> {
  const drafts = new Map(
    sources.map((source): [string, Draft] => [
      source.path,
      { source, text: source.text, repairs: 0, tried: new Set([source.text]) },
    ]),
  );
  const unsaved = new Map<string, string>();
  await withUnsaved(unsaved, async () => {
    for (let settled = false; !settled;) {
      settled = true;
      for (const linted of drafts.values()) {
        for (;;) {
          const repairs = await repairsFor({ ...linted.source, text: linted.text }, lint);
          const draft = applyPass(repairs, drafts);
          if (!draft) break;
          unsaved.set(draft.source.path, withoutMark(draft.text));
          settled = drafts.size === 1;
        }
      }
    }
  });
  return [...drafts.values()].filter(({ repairs }) => repairs > 0);
}

type RuleRepair = BestRepair & Pick<Message, "ruleId">;

async function repairsFor(source: Source, lint: Lint): Promise<RuleRepair[]> {
  const [result, seen] = await observe({}, () => lint(source));
  return (result?.messages ?? []).flatMap((message) => {
    // A configuration may bring an older copy of the plugin, which tells only what ESLint's results hold.
    const fix = bestRepair(message);
    const edits = fix && [{ start: fix.range[0], end: fix.range[1], text: fix.text }];
    const repair = seen.repairOf(source.path, message) ?? (edits && { path: source.path, edits, isPostponed: true });
    return repair ? [{ ...repair, ruleId: message.ruleId }] : [];
  });
}

/** Applies the first repair of a file that the run covers, with the others of its rule that are independent of it. */
function applyPass(repairs: readonly RuleRepair[], drafts: ReadonlyMap<string, Draft>): Draft | undefined {
  const first = repairs.find(({ path }) => drafts.has(path));
  const draft = first && drafts.get(first.path);
  if (!first || !draft || draft.tried.size > MOST_PASSES) return undefined;
  const goesAlong = (other: RuleRepair): boolean =>
    !first.isPostponed && !other.isPostponed && other.ruleId === first.ruleId && other.path === first.path;
  const merged = new MergedEdits();
  const applied = repairs.filter((repair) => (repair === first || goesAlong(repair)) && merged.add(repair.edits));
  const mark = draft.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const text = mark + applyEdits(withoutMark(draft.text), merged.edits);
  if (draft.tried.has(text)) return undefined;
  draft.tried.add(text);
  draft.text = text;
  draft.repairs += applied.length;
  return draft;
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
