import type { TSESTree } from "@typescript-eslint/utils";
import type { BinaryOperator, Expression } from "../../model/expression.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { type Node, pathOf, unwrap } from "../source/tree.js";
import { constant, either, evaluate, hold, isAbsent, not, primitive, sequence, UNDEFINED } from "./build.js";
import { lowerExpression } from "./expressions.js";
import { bind } from "./patterns.js";
import { callRuntime } from "./runtime.js";
import type { Context } from "./unit.js";

const OPERATORS = new Map<string, BinaryOperator>([
  ...(["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">="] as const).map((same) => [same, same] as const),
  ["===", "=="],
  ["!==", "!="],
]);

/** A longer chain of `+` is a text being put together, and is not worth computing. */
const MAX_TERMS = 20;

export function lowerUnary(context: Context, node: TSESTree.UnaryExpression): Expression {
  const argument = unwrap(node.argument);
  if (node.operator === "delete") return sequence(bind(context, argument, UNDEFINED), constant(true));
  const value = lowerExpression(context, node.argument);
  switch (node.operator) {
    case "!":
      return not(value);
    case "-":
      return primitive("-", constant(0), value);
    case "void":
      return sequence([evaluate(value)], UNDEFINED);
    case "typeof":
      return callRuntime(context.unit.siteOf(node), "values", "typeOf", value);
    default:
      return { kind: "opaque", pure: node.operator, operands: [value] };
  }
}

export function lowerBinary(context: Context, node: TSESTree.BinaryExpression): Expression {
  const terms: Node[] = [];
  let first: Node = node;
  for (; first.type === "BinaryExpression"; first = first.left) terms.push(first.right);
  if (terms.length > MAX_TERMS) {
    return {
      kind: "opaque",
      untracked: true,
      operands: [first, ...terms.reverse()].map((term) => lowerExpression(context, term)),
    };
  }
  const site = context.unit.siteOf(node);
  const [left, right] = [lowerExpression(context, node.left), lowerExpression(context, node.right)];
  if (node.operator === "instanceof") {
    const className = pathOf(node.right) ?? "";
    return callRuntime(
      site,
      "values",
      "isInstance",
      left,
      constant(NAME_HINTS.abortError.test(className) ? "AbortError" : className),
    );
  }
  if (node.operator === "in") return callRuntime(site, "values", "hasProperty", right, left);
  const compared = isNil(right) ? left : isNil(left) ? right : undefined;
  if (compared && node.operator === "==") return primitive("nullish", compared);
  if (compared && node.operator === "!=") return not(primitive("nullish", compared));
  return compute(node.operator, left, right);
}

function isNil(value: Expression): boolean {
  return value.kind === "constant" && (value.value === null || value.value === undefined);
}

function compute(operator: string, left: Expression, right: Expression): Expression {
  const known = OPERATORS.get(operator);
  return known ? primitive(known, left, right) : { kind: "opaque", untracked: true, operands: [left, right] };
}

export function lowerLogical(context: Context, node: TSESTree.LogicalExpression): Expression {
  return shortCircuit(context, node, node.operator, lowerExpression(context, node.right));
}

function shortCircuit(context: Context, node: Node & { left: Node }, operator: string, right: Expression): Expression {
  const left = lowerExpression(context, node.left);
  if (operator === "&&" || operator === "||") return { kind: "logical", operator, left, right };
  // An unknown left side gives an unknown result either way, so the run need not fork.
  return hold(left, (held) => either(context.unit.siteOf(node), isAbsent(held), right, held));
}

export function lowerAssignment(context: Context, node: TSESTree.AssignmentExpression): Expression {
  const store = (value: Expression): Expression =>
    hold(value, (held) => sequence(bind(context, node.left, held), held));
  const operator = node.operator.slice(0, -1);
  const right = lowerExpression(context, node.right);
  if (operator === "") return store(right);
  if (["&&", "||", "??"].includes(operator)) return shortCircuit(context, node, operator, store(right));
  return store(compute(operator, lowerExpression(context, node.left), right));
}

export function lowerUpdate(context: Context, node: TSESTree.UpdateExpression): Expression {
  const step = (value: Expression): Expression => primitive(node.operator === "++" ? "+" : "-", value, constant(1));
  const current = lowerExpression(context, node.argument);
  const isUsed = node.parent.type !== "ExpressionStatement" && node.parent.type !== "ForStatement";
  if (!isUsed) return sequence(bind(context, node.argument, step(current)), UNDEFINED);
  return hold(current, (old) => sequence(bind(context, node.argument, step(old)), node.prefix ? step(old) : old));
}
