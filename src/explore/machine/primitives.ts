import { Trait } from "../../facts/summary.js";
import type { Expression, Operator } from "../../model/expression.js";
import { compute, resolve } from "./arithmetic.js";
import * as collections from "./collections.js";
import { decide } from "./condition.js";
import { escape } from "./escape.js";
import { copyStruct } from "./fields.js";
import { Origin } from "./heap.js";
import type { Run } from "./run.js";
import { unknownLength } from "./size.js";
import { isRepeating } from "./state.js";
import { isUnknown, originOf, unknown } from "./unknown.js";
import { isConstant, isKind, type Value } from "./value.js";
import { readVariable } from "./variables.js";

export function primitive(run: Run, operator: Operator, operands: readonly Value[]): Value {
  const { heap } = run.state;
  const [a, b, c] = operands;
  switch (operator) {
    case "length":
      return collections.lengthOf(run, a);
    case "capacity":
    case "closed":
    case "arm":
      return onChannel(run, operator, resolve(heap, a), b);
    case "copy":
      return copyStruct(heap, a);
    case "concat":
      return collections.concat(run, a, b);
    case "slice":
      return collections.slice(run, a, b, c);
    case "push":
      return collections.push(run, a, b);
    case "has":
      return collections.has(run, a, b);
    case "remove":
      return collections.remove(run, a, b);
    case "clear":
      collections.clear(run, a);
      return undefined;
    case "escape":
      escape(run, a);
      return undefined;
    case "surely":
      return decide(heap, a) === true;
    case "kind":
      return kindOf(run, resolve(heap, a));
    case "closes":
      if (!isKind(a, "closure")) return false;
      return a.routine.endsStream ?? (run.world.slice.facts.effects.of(a.routine).traits & Trait.closes) !== 0;
    case "fault":
      return isKind(a, "fault") ? a.operation : undefined;
    default:
      return compute(heap, operator, operands);
  }
}

function onChannel(run: Run, operator: "capacity" | "closed" | "arm", channel: Value, on: Value): Value {
  const { heap } = run.state;
  const cell = heap.cellOf(channel);
  if (cell?.kind !== "channel" || !isKind(channel, "reference")) {
    if (operator === "capacity")
      return isUnknown(heap, channel) ? unknownLength(heap, channel) : unknown(heap, Origin.untracked);
    return operator === "arm" && unknown(heap, Origin.opaque);
  }
  if (operator !== "arm") return operator === "closed" ? cell.closed !== undefined : cell.identity.capacity;
  heap.set(channel, { ...cell, armed: Boolean(on) });
  return cell.armed;
}

function kindOf(run: Run, value: Value): string {
  if (isConstant(value)) return "constant";
  switch (value.kind) {
    case "reference":
      return run.state.heap.get(value).kind;
    case "closure":
      return "function";
    case "fault":
      return "fault";
    default:
      return "unknown";
  }
}

/** A number or text that an endless loop keeps adding to becomes unknown, so that the loop has few states. */
export function widen(run: Run, expression: Expression, value: Value): Value {
  const grows = expression.kind === "primitive" && ["+", "-", "*"].includes(expression.operator);
  if (!grows || expression.operands.every(({ kind }) => kind === "constant") || !isRepeating(run.task)) return value;
  const { heap } = run.state;
  const isSmall = (number: Value): boolean =>
    typeof number === "number" && Math.abs(number) <= collections.GROWTH_LIMIT;
  // One large step from a small number is no growth yet.
  const [from, step] = expression.operands;
  const isLeap =
    from?.kind === "variable" &&
    step?.kind === "constant" &&
    !isSmall(step.value) &&
    isSmall(readVariable(run, from.variable));
  return isSmall(value) || isLeap || (isUnknown(heap, value) && originOf(heap, value) !== Origin.untracked)
    ? value
    : unknown(heap, Origin.untracked);
}
