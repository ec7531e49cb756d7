import type { Linter } from "eslint";
import { applyEdits } from "../../../src/model/repair.js";
import { isWordedAsChoice } from "../../../src/repairs/message-ids.js";
import { listing } from "./compare.js";
import type { Computing } from "./computing.js";
import { formatAll, vetAll } from "./go.js";
import { describeFault, type Outcome, withRuntime } from "./runtime.js";

const INPUTS = [0, 1, 2, 3];

export interface Attempt {
  readonly program: Computing;
  readonly description: string;
  readonly source: string;
  /** It answers the program's only finding, so nothing should be left to go wrong. */
  readonly isWholeRepair: boolean;
  /** It may give another answer than the one intended, where the slip shows. */
  readonly isChoice: boolean;
}

/** The program after each suggestion, one at a time. */
export function attemptsOf(program: Computing, messages: readonly Linter.LintMessage[]): Attempt[] {
  return messages.flatMap(({ ruleId, line, suggestions = [] }) =>
    suggestions.map(({ desc, fix: { range, text } }) => ({
      program,
      description: `${program.name}, ${ruleId} at ${line}: ${desc}`,
      source: applyEdits(program.source, [{ start: range[0], end: range[1], text }]),
      isWholeRepair: messages.length === 1,
      isChoice: isWordedAsChoice({ desc }),
    })),
  );
}

/** What an attempt does wrong for one input, given what the program did before and what it was meant to do. */
function harmsOf(attempt: Attempt, before: Outcome, intended: Outcome, after: Outcome): string[] {
  const answerOf = (line: string): string => line.split(" | ")[0];
  if (intended.faults.length > 0 || intended.output.length !== 1) return ["the generator's own program is wrong"];
  const [wanted] = intended.output;
  const wasRight =
    before.faults.length === 0 && before.output.length === 1 && answerOf(before.output[0]) === answerOf(wanted);
  if (!wasRight && !attempt.isWholeRepair) return [];
  if (after.faults.length > 0) return after.faults.map(describeFault);
  if (attempt.isChoice) return [];
  // A run that was right must keep its effects too. One that was not has only an answer to go by.
  const wrong = after.output.find((line) =>
    wasRight ? line !== before.output[0] : answerOf(line) !== answerOf(wanted),
  );
  return wrong === undefined ? [] : [`prints "${wrong}" for "${wasRight ? before.output[0] : wanted}"`];
}

/** Describes each attempt that is badly formatted, does not compile, displeases `go vet`, or changes a result. */
export async function findHarm(attempts: readonly Attempt[], runs: number): Promise<string[]> {
  const sources = [...new Set(attempts.flatMap(({ source, program }) => [source, program.source, program.intended]))];
  const indexes = new Map(sources.map((source, index) => [source, index]));
  const found: string[] = [];
  const blame = ({ description, source }: Attempt, harms: readonly string[]): void => {
    if (harms.length > 0) found.push([description, ...new Set(harms), listing(source)].join("\n"));
  };

  const [formatted, complaints] = [await formatAll(sources), await vetAll(sources)];
  for (const attempt of attempts) {
    const index = indexes.get(attempt.source);
    const isNew = complaints[index].length > complaints[indexes.get(attempt.program.source)].length;
    blame(attempt, [
      ...(isNew ? complaints[index] : []),
      ...(formatted[index] === attempt.source ? [] : ["gofmt would change it"]),
    ]);
  }
  // One program that does not compile would fail the whole build.
  if (found.length > 0 && complaints.flat().length > 0) return found;

  await withRuntime(sources, ["-race"], async (_observe, compute) => {
    const outcomes = new Map<string, Outcome[]>();
    // A program without its slip has one outcome, so one schedule shows it.
    const twins = new Set(attempts.map(({ program }) => program.intended));
    for (const [index, source] of sources.entries())
      outcomes.set(source, await compute(index, INPUTS, twins.has(source) ? 1 : runs));
    for (const attempt of attempts) {
      const [before, intended, after] = [attempt.program.source, attempt.program.intended, attempt.source].map(
        (source) => outcomes.get(source),
      );
      blame(
        attempt,
        INPUTS.flatMap((input) => harmsOf(attempt, before[input], intended[input], after[input])),
      );
    }
  });
  return found;
}
