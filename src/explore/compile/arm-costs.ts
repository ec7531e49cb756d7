import { type Scope, scopeOf } from "../../facts/scope.js";
import { isBuiltin, routineIn, summaryOf, Trait } from "../../facts/summary.js";
import type { Routine } from "../../model/program.js";
import type { Expression } from "../../model/expression.js";
import type { If, Statement } from "../../model/statement.js";
import { walk, walkExpression } from "../../model/walk.js";
import type { Arm } from "./instruction.js";

/** Going this way is ordinary. */
export const FREE = 0;
/** Going this way leans on the unknown condition. A certain finding does so at most once. */
export const GUESS = 1;
/** Starting a task is next to free. With a `GUESS` elsewhere it still makes two conditions that have to disagree. */
const START = 1 / 8;
/** An early return is one guess, which leaves room for the tasks that it abandons to have been started. */
const EARLY_RETURN = 3 / 4;
/** Going this way leans on what unseen code does, or has done before, so a finding is possible at best. */
export const DOUBLE_GUESS = 2;
/** No finding may rest on going this way. */
export const FORBIDDEN = Infinity;

const LEAVING = new Set(["return", "throw", "break", "continue", "goto", "halt", "exit"]);

/** What it costs a finding to take each arm of an `if` whose condition is unknown. */
export function armCosts(statement: If, inLoop: boolean, routine: Routine): [then: number, otherwise: number] {
  if (statement.lastCase) return [GUESS, FORBIDDEN];
  const guess = testsOwnState(statement.condition, scopeOf(routine)) ? DOUBLE_GUESS : GUESS;
  const cost = (arm: readonly Statement[], other: readonly Statement[]): number => {
    const pastGuard = leaves(other) && !leaves(arm);
    const kinds = kindsIn(arm);
    const passesFilter =
      inLoop && other.length === 0 && !leaves(arm) && onlyProduces(kinds) && !fillsExactBuffer(arm, routine);
    const sendsEitherWay = onlyProduces(kinds) && other.length > 0 && onlyProduces(kindsIn(other));
    if (pastGuard || passesFilter || sendsEitherWay || kinds.has("channel")) return FREE;
    if (guess !== GUESS) return guess;
    return kinds.has("spawn") ? START : arm.at(-1)?.kind === "return" ? EARLY_RETURN : GUESS;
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
  walk(arm, {
    statement: ({ kind }) => kinds.add(kind),
    expression: (each) => kinds.add(startsTask(each) ? "spawn" : each.kind),
  });
  return kinds;
}

/** As `group.Go(f)` does. */
function startsTask(expression: Expression): boolean {
  const callee = expression.kind === "call" ? routineIn(expression.callee) : undefined;
  return callee !== undefined && isBuiltin(callee) && (summaryOf(callee).traits & Trait.spawns) !== 0;
}

/** A buffer with a slot for each item overflows only if the filters of several loops pass the same one. */
function fillsExactBuffer(arm: readonly Statement[], { body }: Routine): boolean {
  const targets = arm.flatMap((each) =>
    each.kind === "send" && each.channel.kind === "variable" ? each.channel.variable : [],
  );
  return body.some((each) => {
    const made = each.kind === "declare" && targets.includes(each.variable) ? each.value : undefined;
    return made?.kind === "channel" && made.capacity.kind === "primitive" && made.capacity.operator === "length";
  });
}

/** Whether a guard sends before it leaves, and the code after it does not. */
export function holdsOnlySend(guard: If, { body }: Routine): boolean {
  if (!leaves(guard.then) || !kindsIn(guard.then).has("send")) return false;
  let isOnly = true;
  walk(body, { statement: (each) => each !== guard && (isOnly &&= each.kind !== "send") });
  return isOnly;
}
