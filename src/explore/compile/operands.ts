import type { Call, Expression, Target } from "../../model/expression.js";
import { operandsOf } from "../../model/walk.js";

type Replace = (operand: Expression) => Expression;

/** Whether evaluating it may call, block or fork, so that it needs lines of its own. */
export function needsLines(expression: Expression): boolean {
  switch (expression.kind) {
    case "call":
    case "sequence":
    case "choice":
      return true;
    case "logical":
      return needsLines(expression.left) || needsLines(expression.right) || hasEffects(expression.right);
    default:
      return operandsOf(expression).some(needsLines);
  }
}

const MUTATORS = new Set(["push", "remove", "clear", "arm", "escape"]);

/** Whether evaluating it matters even when its value does not. */
export function hasEffects(expression: Expression): boolean {
  const direct =
    expression.kind === "channel" ||
    expression.kind === "recover" ||
    (expression.kind === "opaque" && expression.output !== undefined) ||
    (expression.kind === "primitive" && MUTATORS.has(expression.operator));
  return direct || operandsOf(expression).some(hasEffects);
}

/** The operands that are evaluated exactly once, first. A variable that is assigned or pointed to is not read. */
export function eagerOperandsOf(expression: Expression): readonly Expression[] {
  const operands: Expression[] = [];
  withOperands(expression, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** A copy with each eager operand replaced, in evaluation order. */
export function withOperands(expression: Expression, replace: Replace): Expression {
  switch (expression.kind) {
    case "field":
    case "index":
    case "pointee":
      return targetWithOperands(expression, replace);
    case "address":
      return { ...expression, target: targetWithOperands(expression.target, replace) };
    case "opaque":
    case "primitive":
      return { ...expression, operands: (expression.operands ?? []).map(replace) };
    case "object":
      return { ...expression, fields: expression.fields.map(([name, value]) => [name, replace(value)]) };
    case "list":
      return { ...expression, items: expression.items.map(replace) };
    case "filled":
      return { ...expression, length: replace(expression.length) };
    case "map":
      return { ...expression, entries: expression.entries.map(([key, value]) => [replace(key), replace(value)]) };
    case "channel": {
      const capacity = replace(expression.capacity);
      return { ...expression, capacity, follows: expression.follows && replace(expression.follows) };
    }
    case "is":
      return { ...expression, value: replace(expression.value) };
    case "call":
      return callWithOperands(expression, replace);
    default:
      return expression;
  }
}

export function targetWithOperands(target: Target, replace: Replace): Target {
  switch (target.kind) {
    case "variable":
      return target;
    case "field":
      return { ...target, object: replace(target.object) };
    case "index":
      return { ...target, object: replace(target.object), key: replace(target.key) };
    case "pointee":
      return { ...target, pointer: replace(target.pointer) };
  }
}

export function callWithOperands(call: Call, replace: Replace): Call {
  const callee = call.callee.kind === "method" ? call.callee : replace(call.callee);
  const self = call.self && replace(call.self);
  return { kind: "call", site: call.site, callee, self, arguments: call.arguments.map(replace), spread: call.spread };
}
