import type { Expression, Target } from "../../model/expression.js";
import type { Variable } from "../../model/program.js";
import type { Receive, SelectCase, Statement } from "../../model/statement.js";
import type { ArithmeticOperator, AssignStmt, Expr, GenDecl, IncDecStmt, ValueSpec } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import type { VariableEntity } from "../types/index.js";
import { typeDenotedBy, typeOf, typeOfEntity, underlying } from "../types/index.js";
import {
  assign,
  constant,
  declare,
  escape,
  evaluate,
  hold,
  isTarget,
  item,
  not,
  pointee,
  primitive,
  read,
  when,
} from "./build.js";
import { asReceive, receiveFrom } from "./channels.js";
import { siteOf, sourceOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression, lowerValue, named } from "./expressions.js";
import { arithmetic, typeTest } from "./operators.js";
import { copyOf, zeroOf } from "./values.js";
import { variableOf } from "./variables.js";

const OPERATORS: readonly ArithmeticOperator[] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "&^"];
const COMPOUND_OPERATORS = new Map(OPERATORS.map((operator) => [`${operator}=`, operator]));

export function lowerAssignment(context: Context, { lhs, tok, rhs }: AssignStmt): Statement[] {
  const operator = COMPOUND_OPERATORS.get(tok);
  if (operator && lhs[0] && rhs[0]) return update(context, lhs[0], operator, lowerExpression(context, rhs[0]));
  return assignAll(context, lhs, rhs);
}

export function lowerIncrement(context: Context, { x, tok }: IncDecStmt): Statement[] {
  return update(context, x, tok === "++" ? "+" : "-", constant(1));
}

export function lowerDeclaration(context: Context, { tok, specs }: GenDecl): Statement[] {
  return specs.flatMap((spec) => (tok === "var" && spec.type === "ValueSpec" ? lowerValueSpec(context, spec) : []));
}

export function lowerValueSpec(context: Context, { names, values }: ValueSpec): Statement[] {
  if (values.length > 0) return assignAll(context, names, values);
  return names.flatMap((name) => store(context, name, zeroOf(typeOf(context.scope, name))));
}

function update(context: Context, expr: Expr, operator: ArithmeticOperator, operand: Expression): Statement[] {
  const statements: Statement[] = [];
  const place = lowerExpression(context, expr);
  if (!isTarget(place)) return evaluate({ kind: "opaque", operands: [place, operand] });
  const target = pinned(place, statements);
  return [...statements, assign(target, arithmetic(operator, target, operand, typeOf(context.scope, expr)))];
}

/** The same target, but one that can be evaluated twice. */
function pinned(target: Target, out: Statement[]): Target {
  const pin = (operand: Expression): Expression => (isTarget(operand) ? pinned(operand, out) : hold(operand, out));
  switch (target.kind) {
    case "variable":
      return target;
    case "field":
      return { ...target, object: pin(target.object) };
    case "index":
      return { ...target, object: pin(target.object), key: pin(target.key) };
    case "pointee":
      return { ...target, pointer: pin(target.pointer) };
  }
}

function assignAll(context: Context, targets: readonly Expr[], sources: readonly Expr[]): Statement[] {
  const [target] = targets;
  const receive = sources.length === 1 ? asReceive(sources[0]) : undefined;
  if (receive) {
    const { operation, body } = bindReceived(context, receiveFrom(context, receive, receive), targets);
    return [operation, ...body];
  }
  if (target && sources[0] && targets.length === 1) return store(context, target, lowerValue(context, sources[0]));
  const statements: Statement[] = [];
  const values = heldValues(context, sources, targets, statements);
  return statements.concat(targets.flatMap((each, index) => store(context, each, values[index] ?? constant(null))));
}

function heldValues(
  context: Context,
  sources: readonly Expr[],
  targets: readonly Expr[],
  out: Statement[],
): Expression[] {
  const keep = (source: Expr, index: number): Expression =>
    hold(named(lowerValue(context, source), sourceOf(context.scope, targets[index] ?? source)), out);
  const only = sources[0] && sources.length === 1 ? unparen(sources[0]) : undefined;
  if (!only) return sources.map(keep);
  if (only.type === "TypeAssertExpr" && only.typeExpr) return checkedAssertion(context, only.x, only.typeExpr, out);
  const lookup = only.type === "IndexExpr" ? lowerExpression(context, only) : undefined;
  if (lookup?.kind === "index") {
    const [object, key] = [hold(lookup.object, out), hold(lookup.key, out)];
    const value = copyOf({ ...lookup, object, key }, typeOf(context.scope, only));
    return [hold(value, out), hold(primitive("has", object, key), out)];
  }
  const results = keep(only, 0);
  return targets.map((_, index) => item(results, index));
}

function checkedAssertion(context: Context, operand: Expr, typeExpr: Expr, out: Statement[]): Expression[] {
  const type = typeDenotedBy(context.scope, typeExpr);
  const value = { name: "asserted" };
  out.push(declare(value, copyOf(lowerExpression(context, operand), type)));
  const ok = hold(typeTest(context, read(value), typeExpr), out);
  // Emptying a value that the model cannot place would lose the channels in it.
  if (zeroOf(type).kind !== "opaque")
    out.push(when(siteOf(context, typeExpr), not(ok), [assign(read(value), zeroOf(type))]));
  return [read(value), ok];
}

/** The local that an identifier declares, when it does not assign to an existing one. */
export function declaredBy({ scope }: Context, target: Expr | undefined): VariableEntity | undefined {
  const entity = target?.type === "Ident" ? scope.entityOf(target) : undefined;
  return entity?.kind === "variable" && entity.local && entity.ident === target ? entity : undefined;
}

export function isBlank(target: Expr | undefined): boolean {
  return !target || (target.type === "Ident" && target.name === "_");
}

/** Declares or assigns, as the target requires. */
export function store(context: Context, target: Expr, unnamed: Expression): Statement[] {
  if (isBlank(target)) return evaluate(unnamed);
  const value = named(unnamed, sourceOf(context.scope, target));
  const declared = declaredBy(context, target);
  if (declared) return [declare(variableOf(declared), value)];
  const place = lowerExpression(context, target);
  if (!isTarget(place)) return [...evaluate(place), escape(value)];
  return [assign(isOverwrittenInPlace(context, target) ? pointee(place) : place, value)];
}

/** A pointer to a struct is the object itself, so it must go on seeing what its variable holds. */
function isOverwrittenInPlace({ scope }: Context, target: Expr): boolean {
  const entity = scope.referentOf(target);
  if (entity?.kind !== "variable" || !entity.usage.addressTaken) return false;
  const structure = underlying(typeOfEntity(entity));
  return structure.kind === "struct" && structure.fields.length > 0;
}

/** Makes a receive deliver to `value, ok`, with the statements that must follow it for that. */
export function bindReceived(context: Context, receive: Receive, targets: readonly Expr[]): SelectCase {
  const body: Statement[] = [];
  const [value, ok] = targets.map((target) => variableFor(context, target, body));
  return { operation: { ...receive, value, ok }, body };
}

/** A variable for the model to declare: the target's own, or one that a statement added to `out` stores there. */
export function variableFor(context: Context, target: Expr | undefined, out: Statement[]): Variable | undefined {
  if (!target || isBlank(target)) return undefined;
  const declared = declaredBy(context, target);
  if (declared) return variableOf(declared);
  const variable = { name: "next" };
  out.push(...store(context, target, read(variable)));
  return variable;
}
