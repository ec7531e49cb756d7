import type { Linter } from "eslint";
import type { Generated } from "./generate.js";
import type { Fault } from "./runtime.js";

/** The rules that claim a hang or a panic, which the runtime can therefore confirm. */
const OBSERVABLE_RULES = [
  "no-unclosed-range",
  "no-receiver-close",
  "no-double-close",
  "no-send-after-close",
  "no-leaked-sender",
  "no-deadlock",
].map((name) => `chanlint/${name}`);

export const UNCONFIRMED = "no run shows what was reported";

/** The channels and contexts, by number, that the statement on a line works on. */
function channelsAt(source: string, line: number): string[] {
  const [first, ...rest] = source.split("\n").slice(line - 1);
  const indent = /^(\t*)select \{/.exec(first)?.[1];
  const arms = indent === undefined ? [] : rest.slice(0, rest.indexOf(`${indent}}`));
  const heads = [first, ...arms.filter((arm) => arm.startsWith(`${indent}case `))].join("\n");
  return Array.from(heads.matchAll(/\b(?:c|ctx)(\d+)/g), ([, number]) => number);
}

/** Says how the linter and the runtime disagree about a program, if they do. */
export function disagreementOf(
  { safe, source }: Generated,
  faults: readonly Fault[],
  messages: readonly Linter.LintMessage[],
): string | undefined {
  if (messages.some(({ fatal }) => fatal)) return "it could not be linted";
  if (safe && faults.length > 0) return "a safe program failed when run";
  if (safe && messages.length > 0) return "a safe program was reported";

  // Of several goroutines stuck in one run, one is the cause and the others may only follow from it.
  const reported = new Set(messages.flatMap(({ line }) => channelsAt(source, line)));
  const missed = faults.find(
    ({ lines }) => lines.length > 0 && !lines.some((line) => channelsAt(source, line).some((id) => reported.has(id))),
  );
  if (missed) return messages.length > 0 ? "a fault was reported on no channel of its own" : "a fault was missed";

  const claimed = messages.some(({ ruleId }) => OBSERVABLE_RULES.includes(ruleId ?? ""));
  return claimed && faults.length === 0 ? UNCONFIRMED : undefined;
}

export function listing(source: string): string {
  return source
    .trimEnd()
    .split("\n")
    .map((line, index) => `${String(index + 1).padStart(3)} ${line}`)
    .join("\n");
}
