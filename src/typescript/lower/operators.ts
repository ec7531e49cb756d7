import type { TSESTree } from "@typescript-eslint/utils";
import type { BinaryOperator, Expression } from "../../model/expression.js";
import { operandsOf } from "../../model/walk.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { descendantsOf, nameOf, type Node, pathOf, unwrap, wrapped } from "../source/tree.js";
import {
  and,
  constant,
  either,
  evaluate,
  hasKind,
  hold,
  isAbsent,
  not,
  primitive,
  sequence,
  UNDEFINED,
} from "./build.js";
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
      // The model takes an unknown source for an emitter, so a program that asks must get the same answer.
      if (argument.type === "MemberExpression" && nameOf(argument) === "on")
        return callRuntime(context.unit.siteOf(node), "values", "typeOfMethod", value);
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
  const plain = shortCircuit(context, node, node.operator, lowerExpression(context, node.right));
  const parts = isTest(node) && node.parent.type !== "LogicalExpression" ? conjunctsOf(node) : [];
  const subject = narrowedBy(context, parts);
  if (!subject) return plain;
  // As in `typeof x === "object" && x !== null && "then" in x`, which is one question about an unknown value.
  const together = ([first, ...others]: readonly Node[], known?: Expression): Expression => {
    if (!first) return known ?? UNDEFINED;
    return hold(lowerExpression(context, first), (right) => together(others, known ? and(known, right) : right));
  };
  const isUnknown = hasKind(lowerExpression(context, subject), "unknown");
  return either(context.unit.siteOf(node), isUnknown, together(parts), plain);
}

function conjunctsOf(test: Node): Node[] {
  const parts = descendantsOf(test, isConjunction);
  return isConjunction(test) ? parts.filter((part) => !isConjunction(part)) : [];
}

function isConjunction(node: Node): boolean {
  return node.type === "LogicalExpression" && node.operator === "&&";
}

/** The variable whose type all of some tests are about. */
function narrowedBy({ unit }: Context, tests: readonly Node[]): Node | undefined {
  const subjects = tests.map(function subjectOf(test: Node): Node | undefined {
    const node = unwrap(test);
    if (node.type === "Identifier") return node;
    if (node.type !== "BinaryExpression") return undefined;
    if (node.operator === "in") return subjectOf(node.right);
    if (node.operator === "instanceof" || (node.right.type === "Literal" && node.right.value === null))
      return subjectOf(node.left);
    if (node.left.type !== "UnaryExpression" || node.left.operator !== "typeof") return undefined;
    const operand = unwrap(node.left.argument);
    return subjectOf(operand.type === "MemberExpression" && !operand.computed ? operand.object : operand);
  });
  const [first] = subjects;
  return tests.length <= MAX_TERMS && subjects.every((each) => unit.names.areSame(each, first)) ? first : undefined;
}

function shortCircuit(context: Context, node: Node & { left: Node }, operator: string, right: Expression): Expression {
  const left = lowerExpression(context, node.left);
  const site = context.unit.siteOf(node);
  if (operator === "&&" || operator === "||") {
    if (isTest(node)) return { kind: "logical", operator, left, right };
    // As an `if` it can be stepped over, and with nothing to run on its right it need not fork at all.
    return hold(left, (held) => {
      if (!runsCode(right)) return { kind: "logical", operator, left: held, right };
      return operator === "&&" ? either(site, held, right, held) : either(site, held, held, right);
    });
  }
  // An unknown left side gives an unknown result either way, so the run need not fork.
  return hold(left, (held) => either(site, isAbsent(held), right, held));
}

/** Whether a node is the condition of a branch or a loop, or a part of one. */
function isTest(node: Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (parent?.type === "LogicalExpression" || (parent?.type === "UnaryExpression" && parent.operator === "!"))
    return isTest(parent);
  return parent !== undefined && "test" in parent && parent.test === outer;
}

function runsCode(value: Expression): boolean {
  return value.kind === "call" || value.kind === "sequence" || operandsOf(value).some(runsCode);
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
