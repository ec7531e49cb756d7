import type { Suspect } from "../../model/finding.js";
import type { Routine } from "../../model/program.js";
import type { Label, Select, SelectCase, Send, Statement } from "../../model/statement.js";
import { blocksOf } from "../../model/walk.js";
import { isDoneCase, leaves } from "./done-case.js";

export interface UnwatchedSend {
  readonly suspect: Suspect;
  readonly send: Send;
  readonly doneCase: SelectCase;
  /** The loops around it, outermost first. */
  readonly loops: readonly Label[];
  /** The statements after it leave all those loops. */
  readonly isLast: boolean;
  /** Under a condition within its arm of the select. */
  readonly isConditional: boolean;
}

interface Surroundings extends Pick<UnwatchedSend, "loops" | "isConditional"> {
  /** The innermost select that watches a done channel, and what a plain send in this arm of it would be. */
  readonly watch?: { readonly kind: Suspect["kind"]; readonly doneCase: SelectCase } | undefined;
}

/** Plain sends in the arms of a select that watches a done channel: while one blocks, nothing is watching. */
export function findUnwatchedSends(routine: Routine): UnwatchedSend[] {
  const found: UnwatchedSend[] = [];

  function visitSelect(select: Select, around: Surroundings): void {
    const doneCases = select.cases.filter((arm) => isDoneCase(arm, around.loops));
    const [doneCase] = doneCases;
    const inArm = (kind: Suspect["kind"]): Surroundings =>
      doneCase ? { loops: around.loops, isConditional: false, watch: { kind, doneCase } } : around;
    for (const arm of select.cases) {
      visit(arm.body, doneCases.includes(arm) ? { ...around, watch: undefined } : inArm("uncancellable-send"));
    }
    if (select.default) visit(select.default.body, inArm("blocking-default"));
  }

  function visit(statements: readonly Statement[], around: Surroundings): void {
    for (const statement of statements) {
      if (statement.kind === "select") {
        visitSelect(statement, around);
      } else if (statement.kind !== "send") {
        for (const block of blocksOf(statement)) visit(block, enter(statement, around));
      } else if (around.watch) {
        const { loops, isConditional, watch } = around;
        const { kind, doneCase } = watch;
        const suspect = { kind, site: statement.site, routine, related: doneCase.operation.site };
        found.push({
          suspect,
          send: statement,
          doneCase,
          loops,
          isConditional,
          isLast: leaves(statements, loops.slice(0, 1)),
        });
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
