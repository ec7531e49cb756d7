import type { Scope } from "../../facts/scope.js";
import type { Expression } from "../../model/expression.js";
import type { If, Statement } from "../../model/statement.js";
import { walk, walkExpression } from "../../model/walk.js";
import type { Arm } from "./instruction.js";

/** Going this way is ordinary. */
export const FREE = 0;
/** Going this way leans on the unknown condition. A certain finding does so at most once. */
export const GUESS = 1;
/** Going this way leans on what unseen code does, or has done before, so a finding is possible at best. */
export const DOUBLE_GUESS = 2;
/** No finding may rest on going this way. */
export const FORBIDDEN = Infinity;

const LEAVING = new Set(["return", "throw", "break", "continue", "goto", "halt", "exit"]);

/** What it costs a finding to take each arm of an `if` whose condition is unknown. */
export function armCosts(statement: If, inLoop: boolean, scope: Scope): [then: number, otherwise: number] {
  if (statement.lastCase) return [GUESS, FORBIDDEN];
  const guess = testsOwnState(statement.condition, scope) ? DOUBLE_GUESS : GUESS;
  const cost = (arm: readonly Statement[], other: readonly Statement[]): number => {
    const pastGuard = leaves(other) && !leaves(arm);
    const kinds = kindsIn(arm);
    const passesFilter = inLoop && other.length === 0 && !leaves(arm) && onlyProduces(kinds);
    return pastGuard || passesFilter || kinds.has("channel") ? FREE : guess;
  };
  return [cost(statement.then, statement.otherwise), cost(statement.otherwise, statement.then)];
}

/** A field that the routine itself keeps up has invariants, which a run that starts in the middle does not know. */
function testsOwnState(condition: Expression, { assignedFields }: Scope): boolean {
  let found = false;
  walkExpression(condition, {
    expression: (each) => !(found ||= each.kind === "field" && assignedFields.has(each.name)),
  });
  return found;
}

/** As in `t.Fatal(err)` or `panic(err)`, perhaps after some tidying up. */
export function abruptEndOf(arm: readonly Statement[]): Arm["ends"] {
  const kind = arm.find(({ kind }) => kind !== "evaluate" && kind !== "declare" && kind !== "assign")?.kind;
  return kind === "halt" || kind === "throw" ? kind : undefined;
}

export function leaves(arm: readonly Statement[]): boolean {
  return LEAVING.has(arm.at(-1)?.kind ?? "");
}

/** That some items pass a producer's filter is no more of a guess than that the input is longer. */
function onlyProduces(kinds: ReadonlySet<string>): boolean {
  return kinds.has("send") && !["close", "spawn", "receive", "select"].some((kind) => kinds.has(kind));
}

function kindsIn(arm: readonly Statement[]): ReadonlySet<string> {
  const kinds = new Set<string>();
  walk(arm, { statement: ({ kind }) => kinds.add(kind), expression: ({ kind }) => kinds.add(kind) });
  return kinds;
}
