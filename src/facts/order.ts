import type { Expression } from "../model/expression.js";
import { append } from "../model/maps.js";
import { sameReference } from "../model/references.js";
import type { Routine, Variable } from "../model/program.js";
import type { Statement } from "../model/statement.js";
import { type Visitor, walk, walkExpression } from "../model/walk.js";
import { isAccessor, lockingOf, slotOf } from "./guards.js";
import type { Facts } from "./index.js";
import { before, outward } from "./positions.js";
import { scopeOf } from "./scope.js";
import { isBuiltin, routineIn, type Slot, summaryOf, summaryOfStatement, Trait } from "./summary.js";
import type { Leg } from "./ways.js";

// What the code on the way to an operation does that could order it with another. Each answer errs towards order.

/** A variable, or a field as its type declares it. */
type Cell = object;

/** Only what other tasks can see. */
function cellOf({ flows }: Facts, routine: Routine, expression: Expression | undefined): Cell | undefined {
  const slot = slotOf(expression?.kind === "index" ? expression.object : expression);
  if (slot && "kind" in slot) return flows.fieldOf(slot.name, slot.owner);
  return slot && (slot.global === true || scopeOf(routine).shared.has(slot)) ? slot : undefined;
}

/** Whether the task first waits for another, with no timeout or context to cut the wait short. */
export function joinsFirst({ effects, channels }: Facts, legs: readonly Leg[]): boolean {
  const joins = (statement: Statement, routine: Routine): boolean => {
    // The end of a context says nothing about other tasks.
    if (statement.kind === "receive" && statement.signal && statement.channel.kind === "call") return false;
    const [select, other] = statement.kind === "block" ? statement.body : [statement];
    const cases = other ? [] : channels.operationsIn(routine).filter((each) => each.select && each.select === select);
    if (cases.length > 1 && cases.some((each) => channels.operatedBy(each).every(({ kind }) => kind === "library")))
      return false;
    return (effects.ofStatement(statement).traits & Trait.listens) !== 0;
  };
  return legs.some((leg) => before(leg).some((statement) => joins(statement, leg.routine)));
}

/** What the conditions on the way look at, through locals and getters. A poll looks at its channel. */
export function testedOn(facts: Facts, legs: readonly Leg[]): Set<Cell> {
  const tested = new Set<Cell>();
  for (const leg of legs) {
    const values = new Map<Variable, Expression[]>();
    const earlier = before(leg);
    walk(earlier, {
      statement(each) {
        const target = each.kind === "assign" ? each.target : undefined;
        const variable = each.kind === "declare" ? each.variable : target?.kind === "variable" && target.variable;
        if (variable && (each.kind === "declare" || each.kind === "assign") && each.value)
          append(values, variable, each.value);
      },
    });
    const visited = new Set<object>();
    const reader: Visitor = {
      expression(part) {
        const cell = cellOf(facts, leg.routine, part);
        if (cell) tested.add(cell);
        const callee = part.kind === "call" ? routineIn(part.callee) : undefined;
        const next = part.kind === "variable" ? part.variable : callee;
        if (!next || visited.has(next)) return;
        visited.add(next);
        if (part.kind === "variable")
          for (const value of values.get(part.variable) ?? []) walkExpression(value, reader);
        else if (callee && !isBuiltin(callee) && isAccessor(callee)) walk(callee.body, reader);
      },
    };
    const read = (statement: Statement): void => {
      if ((statement.kind === "if" || statement.kind === "loop") && statement.condition)
        walkExpression(statement.condition, reader);
      else if (statement.kind === "select" && statement.default)
        for (const { operation } of statement.cases) walkExpression(operation.channel, reader);
    };
    for (const { statement } of outward(leg)) read(statement);
    walk(
      earlier.filter((each) => summaryOfStatement(each).jumps),
      { statement: read },
    );
  }
  return tested;
}

/** What these routines assign, remove from, or give to an atomic, themselves or through a setter. */
export function setIn(facts: Facts, routines: readonly Routine[], { removals = true } = {}): Set<Cell> {
  const set = new Set<Cell>();
  const setters = routines.flatMap((routine) => summaryOf(routine).calls.map(({ callee }) => callee));
  for (const routine of new Set([...routines, ...setters.filter((each) => !isBuiltin(each) && isAccessor(each))])) {
    const note = (expression: Expression | undefined): void => {
      const cell = cellOf(facts, routine, expression);
      if (cell) set.add(cell);
    };
    walk(routine.body, {
      statement(each) {
        if (each.kind === "assign") note(each.target);
      },
      expression(part) {
        if (part.kind === "address") note(part);
        else if (removals && part.kind === "primitive" && ["remove", "clear"].includes(part.operator))
          note(part.operands[0]);
        else if (part.kind === "call" && part.arguments.length > 0 && part.self?.kind === "field") {
          const callee = part.callee.kind === "method" ? part.callee.otherwise : routineIn(part.callee);
          if (callee && isBuiltin(callee)) note(part.self);
        }
      },
    });
  }
  return set;
}

/** Whether the one way tests something that the other sets. */
export function isGuardedAgainst(facts: Facts, legs: readonly Leg[], other: readonly Leg[]): boolean {
  const set = setIn(
    facts,
    other.map(({ routine }) => routine),
  );
  return [...testedOn(facts, legs)].some((cell) => set.has(cell));
}

/** The locks that the task has to itself when it gets there, or with `isShared` that it holds in any way. */
export function locksHeld(legs: readonly Leg[], isShared = false): Slot[] {
  let held: Expression[] = [];
  for (const statement of legs.toReversed().flatMap(before)) {
    walk([statement], {
      // What a branch does before it leaves is not on the way.
      statement: (each) => each.kind !== "defer" && (each.kind !== "if" || !summaryOfStatement(each).jumps),
      expression(part) {
        const [callee, lock] = part.kind === "call" ? [routineIn(part.callee), part.self] : [];
        const locking = lockingOf(callee);
        if (lock && locking === "unlocks") held = held.filter((each) => !isSameLock(each, lock));
        else if (lock && locking && statement.kind === "evaluate" && (isShared || !callee?.name?.endsWith("RLock")))
          held.push(lock);
      },
    });
  }
  return held.flatMap((lock) => slotOf(lock) ?? []);
}

/** A callee may know the lock's owner by another name. */
function isSameLock(a: Expression, b: Expression): boolean {
  return a.kind === "field" && b.kind === "field" ? a.name === b.name : sameReference(a, b);
}
