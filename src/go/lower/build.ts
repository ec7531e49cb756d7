import type { Call, Constant, Expression, Opaque, Operator, Target } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine, Shape, Variable } from "../../model/program.js";
import type { If, Statement } from "../../model/statement.js";

export function constant(value: Constant): Expression {
  return { kind: "constant", value };
}

export const NIL = constant(null);
export const NIL_CHANNEL: Expression = { kind: "constant", value: null, isChannel: true };
export const TRUE = constant(true);
export const FALSE = constant(false);
export const UNKNOWN_VALUE: Opaque = { kind: "opaque" };
export const UNTRACKED: Opaque = { kind: "opaque", untracked: true };
export const HALT: Statement = { kind: "halt" };

export function read(variable: Variable): Target {
  return { kind: "variable", variable };
}

export function field(object: Expression, name: string, owner?: Shape): Target {
  return { kind: "field", object, name, owner };
}

export function fieldPath(object: Expression, names: readonly string[]): Expression {
  return names.reduce<Expression>((outer, name) => field(outer, name), object);
}

export function pointee(pointer: Expression): Target {
  return { kind: "pointee", pointer };
}

export function item(list: Expression, index: number): Expression {
  return { kind: "index", object: list, key: constant(index) };
}

export function primitive(operator: Operator, ...operands: Expression[]): Expression {
  return { kind: "primitive", operator, operands };
}

export function not(operand: Expression): Expression {
  return primitive("!", operand);
}

export function hasKind(value: Expression, kind: string): Expression {
  return primitive("==", primitive("kind", value), constant(kind));
}

/** A value that the program fixes and the model does not compute. */
export function untracked(operands: readonly Expression[], pure?: string): Opaque {
  return { kind: "opaque", untracked: true, operands, pure };
}

/** Joins the operands as a balanced tree, so that thousands of them stay shallow. */
export function logical(operator: "&&" | "||", operands: readonly Expression[]): Expression {
  if (operands.length <= 1) return operands[0] ?? constant(operator === "&&");
  const middle = Math.ceil(operands.length / 2);
  const [left, right] = [logical(operator, operands.slice(0, middle)), logical(operator, operands.slice(middle))];
  return { kind: "logical", operator, left, right };
}

export function sequence(statements: readonly Statement[], value: Expression = NIL): Expression {
  return statements.length === 0 ? value : { kind: "sequence", statements, value };
}

export function closure(routine: Routine): Expression {
  return { kind: "function", routine };
}

export function callOf(site: Site, routine: Routine, given: readonly Expression[] = [], self?: Expression): Call {
  return { kind: "call", site, callee: closure(routine), self, arguments: given };
}

export function isTarget(expression: Expression): expression is Target {
  const { kind } = expression;
  return kind === "variable" || kind === "field" || kind === "index" || kind === "pointee";
}

export function declare(variable: Variable, value: Expression): Statement {
  return { kind: "declare", variable, value };
}

export function assign(target: Target, value: Expression): Statement {
  return { kind: "assign", target, value };
}

/** The statements that evaluate an expression and drop its value. */
export function evaluate(expression: Expression): Statement[] {
  if (expression.kind === "sequence") return [...expression.statements, ...evaluate(expression.value)];
  return expression.kind === "constant" || expression.kind === "variable" ? [] : [{ kind: "evaluate", expression }];
}

export function escape(value: Expression): Statement {
  return { kind: "evaluate", expression: primitive("escape", value) };
}

export function when(site: Site, condition: Expression, then: readonly Statement[]): If {
  return { kind: "if", site, condition, then, otherwise: [] };
}

/** Adds a statement to `out` that keeps the value, and gives what reads it back. */
export function hold(value: Expression, out: Statement[]): Expression {
  if (value.kind === "constant") return value;
  const variable = { name: "held" };
  out.push(declare(variable, value));
  return read(variable);
}
