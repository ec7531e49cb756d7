import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Statement } from "../../model/statement.js";
import { GUESSES } from "../guesses.js";
import type { Expr, IndexExpr, SelectorExpr, SliceExpr, UnaryExpr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import {
  constantOf,
  elementOf,
  type Entity,
  indirect,
  isTypeExpression,
  memberOf,
  type Type,
  typeOf,
  underlying,
} from "../types/index.js";
import {
  closure,
  constant,
  field,
  fieldPath,
  HALT,
  UNTRACKED,
  untracked,
  NIL,
  not,
  pointee,
  primitive,
  read,
  sequence,
} from "./build.js";
import { lowerCall } from "./calls.js";
import { receiveFrom } from "./channels.js";
import { type Context, MAX_DEPTH } from "./context.js";
import { lowerComposite } from "./literals.js";
import { addressOf, methodExpression, methodValue } from "./methods.js";
import { lowerBinary } from "./operators.js";
import { functionValue, routineOfLiteral } from "./routines.js";
import { shapeOf } from "./shapes.js";
import { copyOf, fieldName, isAggregate, isOwnPointer, zeroOf } from "./values.js";
import { foreignError, targetOfVariable, unseenVariable } from "./variables.js";

/** Lowers an expression whose value is stored or passed on, and so copied if it is a struct or an array. */
export function lowerValue(context: Context, expr: Expr): Expression {
  const value = lowerExpression(context, expr);
  const { type } = unparen(expr);
  const isFresh = type === "CompositeLit" || type === "UnaryExpr" || value.kind === "call" || value.kind === "constant";
  return isFresh ? value : copyOf(value, typeOf(context.scope, expr));
}

/** Lowers an expression without copying. One that can be assigned to gives a `Target`. */
export function lowerExpression(context: Context, expr: Expr): Expression {
  if (context.depth >= MAX_DEPTH) return sequence([HALT], UNTRACKED);
  context.depth++;
  const value = lower(context, unparen(expr));
  context.depth--;
  return value;
}

function lower(context: Context, expr: Expr): Expression {
  const { scope } = context;
  const known = constantOf(scope, expr);
  if (known !== undefined) return constant(known);
  switch (expr.type) {
    case "Ident":
      return lowerReference(context, scope.entityOf(expr), expr.name);
    case "FuncLit":
      return closure(routineOfLiteral(scope, expr, context.depth));
    case "CompositeLit":
      return lowerComposite(context, expr, typeOf(scope, expr));
    case "SelectorExpr":
      return lowerSelector(context, expr);
    case "IndexExpr":
      return typeOf(scope, expr.x).kind === "function" ? lowerExpression(context, expr.x) : lowerIndex(context, expr);
    case "IndexListExpr":
    case "TypeAssertExpr":
      return lowerExpression(context, expr.x);
    case "SliceExpr":
      return lowerSlice(context, expr);
    case "StarExpr":
      return pointee(lowerExpression(context, expr.x));
    case "UnaryExpr":
      return lowerUnary(context, expr);
    case "BinaryExpr":
      return lowerBinary(context, expr);
    case "CallExpr":
      return lowerCall(context, expr);
    default:
      return UNTRACKED;
  }
}

function lowerReference({ scope }: Context, entity: Entity | undefined, name: string): Expression {
  switch (entity?.kind) {
    case "variable":
      return targetOfVariable(entity);
    case "function":
      return functionValue(entity);
    case "builtin":
      return name === "nil" ? NIL : UNTRACKED;
    case "constant":
      return untracked([], name);
    case "foreign": {
      const qualified = `${entity.path}.${name}`;
      return GUESSES.sentinelError.test(name) ? read(foreignError(scope.pkg, qualified)) : untracked([], qualified);
    }
    default:
      return unseenVariable(name);
  }
}

function lowerSelector(context: Context, selector: SelectorExpr): Expression {
  const { scope } = context;
  const { name } = selector.sel;
  const qualified = scope.referentOf(selector);
  if (qualified) return lowerReference(context, qualified, name);
  if (isTypeExpression(scope, selector.x)) return methodExpression(context, selector);
  const member = memberOf(typeOf(scope, selector.x), name);
  if (member.kind === "method" || member.kind === "abstract") return methodValue(context, selector, member);
  const owner = member.kind === "field" ? shapeOf(indirect(member.owner)) : undefined;
  return field(fieldPath(lowerExpression(context, selector.x), member.path), fieldName(scope, name), owner);
}

/** Lowers what is indexed, sliced, measured or ranged over, which may be a pointer to an array. */
export function lowerContainer(context: Context, expr: Expr): Expression {
  const value = lowerExpression(context, expr);
  return underlying(typeOf(context.scope, expr)).kind === "pointer" ? pointee(value) : value;
}

function lowerIndex(context: Context, { x, index }: IndexExpr): Expression {
  const type = typeOf(context.scope, x);
  const missing = underlying(type).kind === "map" ? zeroOf(elementOf(type)) : undefined;
  return { kind: "index", object: lowerContainer(context, x), key: lowerKey(context, index), missing };
}

/** The model compares keys by identity, which says nothing about structs. */
export function lowerKey(context: Context, key: Expr): Expression {
  const value = lowerExpression(context, key);
  return isAggregate(typeOf(context.scope, key)) ? untracked([value]) : value;
}

function lowerSlice(context: Context, { x, low, high }: SliceExpr): Expression {
  const whole = lowerContainer(context, x);
  if (!low && !high) return whole;
  const from = low ? lowerExpression(context, low) : constant(0);
  return primitive("slice", whole, from, high ? lowerExpression(context, high) : constant(undefined));
}

function lowerUnary(context: Context, expr: UnaryExpr): Expression {
  if (expr.op === "<-") {
    const value = { name: "received" };
    const receive: Statement = { ...receiveFrom(context, expr, expr), value };
    return sequence([receive], read(value));
  }
  const operand = lowerExpression(context, expr.x);
  switch (expr.op) {
    case "&":
      return pointerTo(operand, typeOf(context.scope, expr.x));
    case "!":
      return not(operand);
    case "-":
      return primitive("-", constant(0), operand);
    case "+":
      return operand;
    default:
      return untracked([operand], expr.op);
  }
}

export function pointerTo(value: Expression, type: Type): Expression {
  return isOwnPointer(type) ? value : addressOf(value);
}

/** Tells a new channel, or a call that may make one, the name that it is stored under. */
export function named(value: Expression, subject: string): Expression {
  return value.kind === "channel" || value.kind === "call"
    ? { ...value, site: withSubject(value.site, subject) }
    : value;
}

function withSubject({ file, start, end }: Site, subject: string): Site {
  return { file, start, end, subject };
}
