import type { Suspect } from "../../model/finding.js";
import type { Site } from "../../model/place.js";
import type { Routine } from "../../model/program.js";
import type { Label, Select, Statement } from "../../model/statement.js";
import { blocksOf } from "../../model/walk.js";
import { isDoneCase } from "./done-case.js";
import { isExpectedToPass } from "./passing-send.js";

interface Surroundings {
  readonly loops: readonly Label[];
  /** The innermost select that watches a done channel, and what a plain send in this arm of it would be. */
  readonly watch?: { readonly kind: "blocking-default" | "uncancellable-send"; readonly done: Site } | undefined;
}

/** Plain sends in the arms of a select that watches a done channel: while one blocks, nothing is watching. */
export function findUnwatchedSends(routine: Routine): Suspect[] {
  const suspects: Suspect[] = [];

  function visitSelect(select: Select, around: Surroundings): void {
    const doneCases = select.cases.filter((arm) => isDoneCase(arm, around.loops));
    const done = doneCases[0]?.operation.site;
    for (const arm of select.cases) {
      const watch = done ? { kind: "uncancellable-send" as const, done } : around.watch;
      visit(arm.body, { ...around, watch: doneCases.includes(arm) ? undefined : watch });
    }
    if (select.default) {
      visit(select.default.body, { ...around, watch: done ? { kind: "blocking-default", done } : around.watch });
    }
  }

  function visit(statements: readonly Statement[], around: Surroundings): void {
    for (const statement of statements) {
      if (statement.kind === "select") {
        visitSelect(statement, around);
      } else if (statement.kind !== "send") {
        for (const block of blocksOf(statement)) visit(block, enter(statement, around));
      } else if (around.watch && !isExpectedToPass(statement, around.loops, routine)) {
        suspects.push({ kind: around.watch.kind, site: statement.site, routine, related: around.watch.done });
      }
    }
  }

  visit(routine.body, { loops: [] });
  return suspects;
}

function enter(statement: Statement, around: Surroundings): Surroundings {
  switch (statement.kind) {
    case "loop":
    case "each":
      return { ...around, loops: [...around.loops, statement.label] };
    default:
      return around;
  }
}
