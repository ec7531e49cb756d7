import { originOf } from "../../source/origins.js";
import { type Node, sourceOf, unwrap } from "../../source/tree.js";
import type { Unit } from "../unit.js";
import type { Outcome, Poll } from "./spellings.js";

/** How each poll that the code has passed came out. */
export type Outcomes = ReadonlyMap<Poll, Outcome>;

/** The value of a condition, if the outcomes decide it. */
export function judge(unit: Unit, outcomes: Outcomes, condition: Node): boolean | undefined {
  const test = unwrap(condition);
  for (const [poll, outcome] of outcomes)
    if (poll.kind !== "select" && isSubject(poll, test)) return outcome !== "default";
  switch (test.type) {
    case "Literal":
      return Boolean(test.value);
    case "UnaryExpression":
      return test.operator === "!" ? negate(judge(unit, outcomes, test.argument)) : undefined;
    case "LogicalExpression": {
      if (test.operator === "??") return undefined;
      const sides = [test.left, test.right].map((side) => judge(unit, outcomes, side));
      const decisive = test.operator === "||";
      return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
    }
    case "BinaryExpression": {
      const isEqual = equals(unit, outcomes, test.left, test.right) ?? equals(unit, outcomes, test.right, test.left);
      if (test.operator === "==" || test.operator === "===") return isEqual;
      return test.operator === "!=" || test.operator === "!==" ? negate(isEqual) : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether the result of a poll equals a value, if `subject` is such a result and the value names an outcome. */
export function equals(unit: Unit, outcomes: Outcomes, subject: Node, value: Node): boolean | undefined {
  for (const [poll, outcome] of outcomes) {
    const named = isSubject(poll, subject) ? outcomeNamedBy(unit, poll, unwrap(value)) : undefined;
    if (named !== undefined) return named === outcome;
  }
  return undefined;
}

function isSubject({ subjects }: Poll, node: Node): boolean {
  return subjects.some((subject) => sourceOf(subject) === sourceOf(node));
}

function outcomeNamedBy(unit: Unit, poll: Poll, value: Node): Outcome | undefined {
  if (value.type === "Literal") {
    if (value.value === null || value.value === false) return "default";
    if (poll.kind !== "select") return value.value === true ? 0 : undefined;
    return typeof value.value === "number" ? value.value : undefined;
  }
  const origin = originOf(unit.names, value);
  const isUndefined = origin?.module === undefined && origin?.path.join() === "undefined";
  const isMarker = unit.imports
    .libraryNamesOf(value)
    .some(({ library, path }) => library.notReady.includes(path.join(".")));
  if (isUndefined || isMarker) return "default";
  const position = poll.kind === "select" ? poll.cases.findIndex((each) => unit.names.areSame(each, value)) : -1;
  return position < 0 ? undefined : position;
}

function negate(answer: boolean | undefined): boolean | undefined {
  return answer === undefined ? undefined : !answer;
}
