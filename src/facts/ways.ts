import type { Call, Expression } from "../model/expression.js";
import type { Routine } from "../model/program.js";
import { someExpression } from "../model/references.js";
import { expressionsOf } from "../model/walk.js";
import type { Caller } from "./call-graph.js";
import type { Operation } from "./flow-graph.js";
import type { Facts } from "./index.js";
import { isOpenEnded, loopsRepeating, type Position, positionIn } from "./positions.js";
import { Trait } from "./summary.js";

/** One stop on the way to an operation: the operation itself, or a call that leads to it. */
export interface Leg extends Position {
  readonly call: Call | undefined;
  /** The routine of the runtime that makes the call, as `Once.Do` does. */
  readonly through: Routine | undefined;
  /** It hands the next routine to a call, which may run it any number of times. */
  readonly isCallback?: boolean;
}

/** How one kind of task comes to an operation. */
export interface Way {
  readonly operation: Operation;
  /** The routine in which the task begins. */
  readonly top: Routine;
  /** The program starts it as a task, unseen code calls it by name, or it is handed on as a value. */
  readonly origin: "spawn" | "entry" | "callback";
  /** Where it is started or handed on. */
  readonly start: Leg | undefined;
  /** The operation first, and then each caller up to `top`. */
  readonly legs: readonly Leg[];
}

/** For each task that can come to an operation, its shortest way there. */
export function waysTo(facts: Facts, operation: Operation): Way[] {
  const position = operation.statement ? positionIn(operation.routine, operation.statement) : undefined;
  const first = position ?? (operation.call && positionIn(operation.routine, operation.call));
  return first ? waysFrom(facts, operation, { ...first, call: undefined, through: undefined }) : [];
}

/** The legs of a way, and those by which other tasks came to start its task. */
export function historyOf(facts: Facts, way: Way): Leg[] {
  const [legs, starters] = [[...way.legs], new Map<Routine, Leg>()];
  if (way.start) starters.set(way.top, way.start);
  for (const start of starters.values()) {
    for (const earlier of waysFrom(facts, way.operation, start)) {
      legs.push(...earlier.legs);
      if (earlier.start && !starters.has(earlier.top)) starters.set(earlier.top, earlier.start);
    }
  }
  return legs;
}

function waysFrom({ calls, effects }: Facts, operation: Operation, first: Leg): Way[] {
  const ways: Way[] = [];
  const reached = new Map<Routine, readonly Leg[]>([[first.routine, [first]]]);
  for (const [top, legs] of reached) {
    // A method that is exported is an entry anyway, and its name may be anybody's.
    const callers = calls
      .callersOf(top)
      .filter(({ manner, isDispatch }) => manner !== "name" && !(isDispatch && top.exported));
    if (top.exported === true || (callers.length === 0 && !top.nested))
      ways.push({ operation, top, origin: "entry", start: undefined, legs });
    for (const caller of callers) {
      const start = legOf(caller, top);
      const spawns =
        caller.manner === "spawn" ||
        (caller.manner === "value" && start?.statement.kind === "spawn") ||
        (caller.through && effects.of(caller.through).traits & Trait.spawns);
      if (spawns || caller.manner === "value")
        ways.push({ operation, top, origin: spawns ? "spawn" : "callback", start, legs });
      // A literal that is given to a call most often runs within it.
      const goesOn = !spawns && (caller.manner !== "value" || (top.nested === true && isArgument(top, start)));
      if (start && goesOn && !reached.has(caller.routine)) reached.set(caller.routine, [...legs, start]);
    }
  }
  return ways;
}

function legOf({ routine, call, through, manner }: Caller, callee: Routine): Leg | undefined {
  const position = positionIn(routine, call ?? callee);
  return position && { ...position, call, through, isCallback: manner === "value" };
}

function isArgument(literal: Routine, holder: Leg | undefined): boolean {
  const passesIt = (part: Expression): boolean =>
    part.kind === "call" && part.arguments.some((each) => each.kind === "function" && each.routine === literal);
  return holder !== undefined && expressionsOf(holder.statement).some((each) => someExpression(each, passesIt));
}

/** Whether one task can come to the operation any number of times. */
export function isEndless({ legs }: Way): boolean {
  return !isOnce(legs) && legs.some((leg) => loopsRepeating(leg).some(isOpenEnded));
}

/** Whether there may be more than one task that comes this way, or more than one visit by each. */
export function isRepeated({ legs, start }: Way): boolean {
  const all = start ? [...legs, start] : legs;
  return !isOnce(legs) && (legs.some((leg) => leg.isCallback) || all.some((leg) => loopsRepeating(leg).length > 0));
}

/** Whether it lies in a function that the runtime calls once, as for `sync.Once`. */
export function isOnce(legs: readonly Leg[]): boolean {
  return legs.some(({ through }) => through !== undefined);
}

export function shareTask(some: readonly Way[], others: readonly Way[]): boolean {
  return some.some(({ top }) => others.some((other) => other.top === top));
}
