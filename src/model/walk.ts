import type { Call, Expression } from "./expression.js";
import type { Statement } from "./statement.js";

const NONE: readonly never[] = [];

function optional<Item>(item: Item | undefined): readonly Item[] {
  return item === undefined ? NONE : [item];
}

function operandsOfCall({ callee, self, arguments: rest }: Call): readonly Expression[] {
  if (callee.kind === "method") return self ? [self, ...rest] : rest;
  return self ? [callee, self, ...rest] : [callee, ...rest];
}

/** The direct sub-expressions, in evaluation order. Leaves out a `sequence`'s statements and a closure's body. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "constant":
    case "variable":
    case "function":
    case "choice":
    case "recover":
      return NONE;
    case "field":
      return [expression.object];
    case "index":
      return [expression.object, expression.key, ...optional(expression.missing)];
    case "pointee":
      return [expression.pointer];
    case "opaque":
    case "primitive":
      return expression.operands ?? NONE;
    case "object":
      return expression.fields.map(([, value]) => value);
    case "list":
      return expression.items;
    case "filled":
      return [expression.length, expression.item];
    case "map":
      return expression.entries.flat();
    case "channel":
      return [expression.capacity, ...optional(expression.follows)];
    case "address":
      return [expression.target];
    case "is":
    case "sequence":
      return [expression.value];
    case "logical":
      return [expression.left, expression.right];
    case "call":
      return operandsOfCall(expression);
  }
}

/** The direct expressions, with an assignment's target and the operands of a select's operations. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "block":
    case "break":
    case "continue":
    case "goto":
    case "label":
    case "try":
    case "exit":
    case "halt":
    case "yield":
      return NONE;
    case "declare":
    case "return":
    case "throw":
      return optional(statement.value);
    case "assign":
      return [statement.target, statement.value];
    case "evaluate":
      return [statement.expression];
    case "if":
    case "loop":
      return optional(statement.condition);
    case "each":
      return [statement.collection];
    case "defer":
    case "spawn":
      return [statement.call];
    case "send":
      return [statement.channel, statement.value];
    case "receive":
      return [statement.channel, ...optional(statement.zero)];
    case "select":
      return statement.cases.flatMap(({ operation }) => expressionsOf(operation));
    case "close":
      return [statement.channel];
    case "wait":
      return [statement.object];
    case "sleep":
      return [statement.duration];
  }
}

/** The lists of statements directly inside a statement, in source order. */
export function blocksOf(statement: Statement): readonly (readonly Statement[])[] {
  switch (statement.kind) {
    case "if":
      return [statement.then, statement.otherwise];
    case "loop":
      return [statement.body, statement.post];
    case "each":
    case "block":
      return [statement.body];
    case "try":
      return [statement.body, ...optional(statement.catch?.body), ...optional(statement.finally)];
    case "select":
      return [...statement.cases.map(({ body }) => body), ...optional(statement.default?.body)];
    default:
      return NONE;
  }
}

/** Each callback sees a node before what is inside it, and returns `false` to skip that. */
export interface Visitor {
  readonly statement?: (statement: Statement) => unknown;
  readonly expression?: (expression: Expression) => unknown;
}

/** Visits everything in the statements, `sequence`s included, but not the bodies of closures. */
export function walk(statements: readonly Statement[], visitor: Visitor): void {
  for (const statement of statements) {
    if (visitor.statement?.(statement) === false) continue;
    for (const expression of expressionsOf(statement)) walkExpression(expression, visitor);
    for (const block of blocksOf(statement)) walk(block, visitor);
  }
}

export function walkExpression(expression: Expression, visitor: Visitor): void {
  if (visitor.expression?.(expression) === false) return;
  if (expression.kind === "sequence") walk(expression.statements, visitor);
  for (const operand of operandsOf(expression)) walkExpression(operand, visitor);
}
