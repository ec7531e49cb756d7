import type { Call, Expression } from "./expression.js";
import type { Variable } from "./program.js";
import { operandsOf, walkExpression } from "./walk.js";

/** Whether two expressions spell the same thing: `s.jobs` and `s.jobs`, or `s.Jobs()` and `s.Jobs()`. */
export function sameReference(a: Expression, b: Expression): boolean {
  switch (a.kind) {
    case "constant":
      return b.kind === "constant" && a.value === b.value;
    case "variable":
      return b.kind === "variable" && a.variable === b.variable;
    case "field":
      return b.kind === "field" && a.name === b.name && sameReference(a.object, b.object);
    case "index":
      return b.kind === "index" && sameReference(a.object, b.object) && sameReference(a.key, b.key);
    case "pointee":
      return b.kind === "pointee" && sameReference(a.pointer, b.pointer);
    case "call":
      return b.kind === "call" && sameAccessor(a, b);
    default:
      return false;
  }
}

function sameAccessor(a: Call, b: Call): boolean {
  if (!a.self || !b.self || a.arguments.length > 0 || b.arguments.length > 0) return false;
  return a.site.subject === b.site.subject && calleeOf(a) === calleeOf(b) && sameReference(a.self, b.self);
}

function calleeOf({ callee }: Call): unknown {
  if (callee.kind === "method") return callee.name;
  return callee.kind === "function" ? callee.routine : callee;
}

/** The variable that a path such as `request.replies[i]` starts from. */
export function baseOf(expression: Expression): Variable | undefined {
  switch (expression.kind) {
    case "variable":
      return expression.variable;
    case "call":
      return expression.self && baseOf(expression.self);
    case "field":
    case "index":
    case "pointee":
    case "address":
    case "primitive":
    case "sequence":
    case "opaque": {
      const [first] = operandsOf(expression);
      return first && baseOf(first);
    }
    default:
      return undefined;
  }
}

export function someExpression(expression: Expression, test: (part: Expression) => boolean): boolean {
  let found = false;
  walkExpression(expression, {
    expression(part) {
      found ||= test(part);
      return !found;
    },
  });
  return found;
}

export function mentions(expression: Expression, variable: Variable): boolean {
  return someExpression(expression, (part) => part.kind === "variable" && part.variable === variable);
}

/** Whether the expression looks at how full the channel is. */
export function measures(expression: Expression, channel: Expression): boolean {
  return someExpression(
    expression,
    (part) =>
      part.kind === "primitive" &&
      part.operator === "length" &&
      part.operands.some((operand) => sameReference(operand, channel)),
  );
}
