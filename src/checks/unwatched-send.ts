import type { Suspect } from "../model/finding.js";
import type { Routine } from "../model/program.js";
import type { Label, Select, SelectCase, Send, Statement } from "../model/statement.js";
import { blocksOf } from "../model/walk.js";
import { isDoneCase, leaves } from "./done-case.js";

export interface UnwatchedSend {
  readonly suspect: Suspect;
  readonly send: Send;
  readonly doneCase: SelectCase;
  /** The case that holds it. Absent in a default. */
  readonly ownCase: SelectCase | undefined;
  /** The loops around it, outermost first. */
  readonly loops: readonly Label[];
  /** The statements after it leave all those loops. */
  readonly isLast: boolean;
  /** Under a condition within its arm of the select. */
  readonly isConditional: boolean;
}

interface Surroundings extends Pick<UnwatchedSend, "loops" | "isConditional"> {
  /** The innermost select that watches a done channel, and the arm of it that this is in. */
  readonly watch?: Pick<UnwatchedSend, "doneCase" | "ownCase"> | undefined;
}

/** Plain sends in the arms of a select that watches a done channel: while one blocks, nothing is watching. */
export function findUnwatchedSends(routine: Routine): UnwatchedSend[] {
  const found: UnwatchedSend[] = [];

  function visitSelect(select: Select, around: Surroundings): void {
    const doneCases = select.cases.filter((arm) => isDoneCase(arm, around.loops));
    const [doneCase] = doneCases;
    const inArm = (ownCase?: SelectCase): Surroundings =>
      doneCase ? { loops: around.loops, isConditional: false, watch: { doneCase, ownCase } } : around;
    for (const arm of select.cases) {
      visit(arm.body, doneCases.includes(arm) ? { ...around, watch: undefined } : inArm(arm));
    }
    if (select.default) visit(select.default.body, inArm());
  }

  function visit(statements: readonly Statement[], around: Surroundings): void {
    for (const statement of statements) {
      if (statement.kind === "select") {
        visitSelect(statement, around);
      } else if (statement.kind !== "send") {
        for (const block of blocksOf(statement)) visit(block, enter(statement, around));
      } else if (around.watch) {
        const { loops, isConditional, watch } = around;
        const kind = watch.ownCase ? "uncancellable-send" : "blocking-default";
        const suspect: Suspect = { kind, site: statement.site, routine, related: watch.doneCase.operation.site };
        const isLast = leaves(statements, loops.slice(0, 1));
        found.push({ ...watch, suspect, send: statement, loops, isConditional, isLast });
      }
    }
  }

  visit(routine.body, { loops: [], isConditional: false });
  return found;
}

function enter(statement: Statement, around: Surroundings): Surroundings {
  switch (statement.kind) {
    case "loop":
    case "each":
      return { ...around, loops: [...around.loops, statement.label] };
    case "if":
      return { ...around, isConditional: true };
    default:
      return around;
  }
}
