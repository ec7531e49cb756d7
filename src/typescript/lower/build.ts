import type { Call, Constant, Expression, Operator, Target } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine, Variable } from "../../model/program.js";
import type { Label, Statement } from "../../model/statement.js";

export const UNDEFINED = constant(undefined);
export const UNKNOWN: Expression = { kind: "opaque" };
export const PRESENT: Expression = { kind: "opaque", present: true };
export const UNTRACKED: Expression = { kind: "opaque", untracked: true };
export const HALT: Statement = { kind: "halt" };

export function constant(value: Constant): Expression {
  return { kind: "constant", value };
}

export function read(variable: Variable): Target {
  return { kind: "variable", variable };
}

export function field(object: Expression, name: string): Target {
  return { kind: "field", object, name };
}

export function list(items: readonly Expression[]): Expression {
  return { kind: "list", items };
}

export function closure(routine: Routine): Expression {
  return { kind: "function", routine };
}

export function primitive(operator: Operator, ...operands: Expression[]): Expression {
  return { kind: "primitive", operator, operands };
}

export function not(value: Expression): Expression {
  return primitive("!", value);
}

export function and(left: Expression, right: Expression): Expression {
  return { kind: "logical", operator: "&&", left, right };
}

export function hasKind(value: Expression, kind: string): Expression {
  return primitive("==", primitive("kind", value), constant(kind));
}

/** Known to be `null` or `undefined`. An unknown value counts as present, which spares a guess at every `?.`. */
export function isAbsent(value: Expression): Expression {
  return and(hasKind(value, "constant"), primitive("nullish", value));
}

export function sequence(statements: readonly Statement[], value: Expression): Expression {
  return statements.length === 0 ? value : { kind: "sequence", statements, value };
}

export function call(site: Site, callee: Call["callee"], given: readonly Expression[], self?: Expression): Call {
  return { kind: "call", site, callee, arguments: given, self };
}

export function declare(variable: Variable, value: Expression = UNDEFINED): Statement {
  return { kind: "declare", variable, value };
}

export function assign(target: Target, value: Expression): Statement {
  return { kind: "assign", target, value };
}

export function evaluate(expression: Expression): Statement {
  return { kind: "evaluate", expression };
}

export function escape(value: Expression): Statement {
  return evaluate(primitive("escape", value));
}

export function when(
  site: Site,
  condition: Expression,
  then: readonly Statement[],
  otherwise: readonly Statement[] = [],
): Statement {
  return { kind: "if", site, condition, then, otherwise };
}

export function leave(label: Label): Statement {
  return { kind: "break", label };
}

export function temporary(): Variable {
  return { name: "_" };
}

/** Evaluates a value once, for code that reads it several times. */
export function hold(value: Expression, use: (held: Expression) => Expression): Expression {
  if (value.kind === "constant") return use(value);
  const held = temporary();
  return sequence([declare(held, value)], use(read(held)));
}

export function either(site: Site, condition: Expression, then: Expression, otherwise: Expression): Expression {
  const result = temporary();
  const choose = when(site, condition, [assign(read(result), then)], [assign(read(result), otherwise)]);
  return sequence([declare(result), choose], read(result));
}

/** A routine whose body is lowered when it is first read. */
export function lazyRoutine(head: Omit<Routine, "body">, lowerBody: () => readonly Statement[]): Routine {
  let body: readonly Statement[] | undefined;
  return {
    ...head,
    get body() {
      return (body ??= lowerBody());
    },
  };
}

export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = make();
  cache.set(key, value);
  return value;
}
