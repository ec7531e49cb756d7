import fs from "node:fs";
import { hasCode, reasonFor, UsageError } from "./errors.js";
import { RULE_PREFIX } from "./options.js";
import { type Result, sum, withMessages } from "./result.js";
import { withoutMark, writeAtomically } from "./source.js";
import { relativePath } from "./text.js";

/*
 * ESLint's suppressions file. Its Node API cannot write one, and in version 9 cannot read one either.
 * The entries of other rules, and of files that were not checked, are always kept.
 */

export const SUPPRESSIONS_FILE = "eslint-suppressions.json";

type Counts = Readonly<Record<string, { readonly count: number }>>;

/** How many errors are accepted, by file and then by rule. */
export type Suppressions = Readonly<Record<string, Counts>>;

export function readSuppressions(file: string, presence: "required" | "optional"): Suppressions {
  let content: unknown;
  try {
    content = JSON.parse(withoutMark(fs.readFileSync(file, "utf8")));
  } catch (error) {
    if (presence === "optional" && hasCode(error, "ENOENT")) return {};
    throw new UsageError(`cannot read ${file}: ${reasonFor(error)}`);
  }
  if (isSuppressions(content)) return content;
  throw new UsageError(`cannot read ${file}: expected { FILE: { RULE: { "count": NUMBER } } }`);
}

function isSuppressions(content: unknown): content is Suppressions {
  const hasCount = (entry: unknown): boolean => isRecord(entry) && typeof entry.count === "number";
  const isCounts = (counts: unknown): boolean => isRecord(counts) && Object.values(counts).every(hasCount);
  return isRecord(content) && Object.values(content).every(isCounts);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function writeSuppressions(file: string, suppressions: Suppressions): void {
  const entries = Object.entries(suppressions).filter(([, counts]) => Object.keys(counts).length > 0);
  const content = sortedRecord(entries.map(([name, counts]) => [name, sortedRecord(Object.entries(counts))]));
  try {
    writeAtomically(file, `${JSON.stringify(content, undefined, 2)}\n`);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${reasonFor(error)}`);
  }
}

function sortedRecord<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  return Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

function errorCounts({ messages }: Result): Counts {
  const counts: Record<string, { count: number }> = {};
  for (const { ruleId, severity } of messages) {
    if (ruleId !== null && severity === 2) (counts[ruleId] ??= { count: 0 }).count++;
  }
  return counts;
}

/** One error more than the accepted number shows all of that rule's, since there is no telling which is new. */
export function suppress(result: Result, suppressions: Suppressions): Result {
  const accepted = suppressions[relativePath(result.filePath)];
  if (!accepted) return result;
  const covered = Object.entries(errorCounts(result)).filter(([id, { count }]) => count <= (accepted[id]?.count ?? 0));
  const hidden = result.messages.filter(({ ruleId }) => covered.some(([id]) => id === ruleId));
  const suppressedMessages = [
    ...result.suppressedMessages,
    ...hidden.map((message) => ({ ...message, suppressions: [{ kind: "file", justification: "" }] })),
  ];
  const shown = result.messages.filter((message) => !hidden.includes(message));
  return withMessages({ ...result, suppressedMessages }, shown);
}

export function recorded(suppressions: Suppressions, results: readonly Result[]): Suppressions {
  const updated = { ...suppressions };
  for (const result of results) {
    const file = relativePath(result.filePath);
    updated[file] = { ...updated[file], ...errorCounts(result) };
  }
  return updated;
}

/** Lowers each count to what is left. A file that did not parse says nothing about its findings. */
export function pruned(suppressions: Suppressions, results: readonly Result[]): Suppressions {
  const parsed = results.filter(({ fatalErrorCount }) => fatalErrorCount === 0);
  const resultsByFile = new Map(parsed.map((result) => [relativePath(result.filePath), result]));
  const prune = (file: string, accepted: Counts): Counts => {
    const result = resultsByFile.get(file);
    if (!result && fs.existsSync(file)) return accepted;
    const left = result ? errorCounts(result) : {};
    const entries = Object.entries(accepted).map(([id, { count }]) => {
      return [id, { count: id.startsWith(RULE_PREFIX) ? Math.min(count, left[id]?.count ?? 0) : count }] as const;
    });
    return Object.fromEntries(entries.filter(([, { count }]) => count > 0));
  };
  return Object.fromEntries(Object.entries(suppressions).map(([file, accepted]) => [file, prune(file, accepted)]));
}

export function totalOf(suppressions: Suppressions): number {
  const entries = Object.values(suppressions).flatMap((counts) => Object.values(counts));
  return sum(entries, ({ count }) => count);
}
