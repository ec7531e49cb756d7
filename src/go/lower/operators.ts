import type { Expression } from "../../model/expression.js";
import { GUESSES } from "../guesses.js";
import type { ArithmeticOperator, BinaryExpr, Expr } from "../syntax/ast.js";
import { unparen, walk } from "../syntax/walk.js";
import { chainOf, isFractional } from "../types/constants.js";
import type { FileScope, Type } from "../types/index.js";
import { indirect, typeDenotedBy, typeOf, underlying } from "../types/index.js";
import { ERROR } from "../types/type.js";
import { hasKind, logical, untracked, NIL, not, primitive } from "./build.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { shapeOf } from "./shapes.js";
import { isAggregate } from "./values.js";

/** A longer sum is not computed, so that it need not nest. */
const MAX_TERMS = 32;

export function lowerBinary(context: Context, expr: BinaryExpr): Expression {
  const { x, op, y } = expr;
  switch (op) {
    case "&&":
    case "||":
      return logical(
        op,
        operandsJoinedBy(expr).map((operand) => lowerExpression(context, operand)),
      );
    case "==":
    case "!=":
      return lowerEquality(context, x, y, op);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return primitive(op, lowerCompared(context, x), lowerCompared(context, y));
    default:
  }
  const { first, links } = chainOf(expr);
  if (links.length > MAX_TERMS) {
    return untracked([first, ...links.map((link) => link.y)].map((term) => lowerExpression(context, term)));
  }
  return arithmetic(op, lowerExpression(context, x), lowerExpression(context, y), typeOf(context.scope, expr));
}

function operandsJoinedBy(expr: BinaryExpr): Expr[] {
  const operands: Expr[] = [];
  let rest: Expr = expr;
  for (; rest.type === "BinaryExpr" && rest.op === expr.op; rest = rest.x) operands.push(rest.y);
  return [rest, ...operands.reverse()];
}

export function arithmetic(operator: ArithmeticOperator, left: Expression, right: Expression, type: Type): Expression {
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "%":
      return primitive(operator, left, right);
    case "/":
      return primitive(isFractional(underlying(type)) ? "/" : "div", left, right);
    default:
      return untracked([left, right], operator);
  }
}

function lowerEquality(context: Context, x: Expr, y: Expr, operator: "==" | "!="): Expression {
  const { scope } = context;
  const [tested, other] = scope.builtinOf(x) === "nil" ? [y, x] : [x, y];
  if (scope.builtinOf(other) === "nil" && isError(scope, tested)) {
    const failed = primitive("failed", lowerExpression(context, tested));
    return operator === "!=" ? failed : not(failed);
  }
  return equality(context, operator, lowerCompared(context, x), y);
}

/** Compares a value that is already lowered, such as the tag of a switch. */
export function equality(context: Context, operator: "==" | "!=", left: Expression, y: Expr): Expression {
  const right = lowerCompared(context, y);
  return isAggregate(typeOf(context.scope, y)) ? untracked([left, right]) : primitive(operator, left, right);
}

/** That an unknown value differs from `http.StatusOK` is ordinary, though we cannot tell what that constant is. */
function lowerCompared(context: Context, expr: Expr): Expression {
  const value = lowerExpression(context, expr);
  const isForeign = context.scope.referentOf(expr)?.kind === "foreign";
  return isForeign && value.kind === "opaque" ? { ...value, untracked: false } : value;
}

/** Where the type cannot be seen, the name tells, or being a later result of a call. */
function isError(scope: FileScope, expr: Expr): boolean {
  const type = typeOf(scope, expr);
  if (type.kind !== "unknown") return type === ERROR;
  const tested = unparen(expr);
  const entity = scope.referentOf(tested);
  if (entity?.kind === "variable" && entity.origin?.kind === "result" && entity.origin.index > 0) return true;
  const name = tested.type === "SelectorExpr" ? tested.sel : tested;
  return name.type === "CallExpr" || (name.type === "Ident" && GUESSES.holdsError.test(name.name));
}

/** How the model classes the values of a type, where the type is not a struct or an interface. */
const KINDS: Partial<Record<Type["kind"], string>> = {
  basic: "constant",
  slice: "list",
  array: "list",
  map: "map",
  function: "function",
  channel: "channel",
};

/** Whether a value in an interface has a type. `value` is evaluated several times. */
export function typeTest({ scope }: Context, value: Expression, typeExpr: Expr): Expression {
  if (scope.builtinOf(typeExpr) === "nil") return primitive("==", value, NIL);
  const type = typeDenotedBy(scope, typeExpr);
  const base = indirect(type);
  const shape = base.kind === "named" && base.arguments.length === 0 ? shapeOf(base) : undefined;
  if (shape) return { kind: "is", value, shape };
  const pure = `.(${spell(typeExpr)})`;
  const kind = KINDS[underlying(type).kind];
  const ofUnknown = logical("&&", [hasKind(value, "unknown"), { kind: "opaque", pure, operands: [value] }]);
  const mayMatch = kind === undefined ? not(hasKind(value, "unknown")) : hasKind(value, kind);
  return logical("||", [ofUnknown, logical("&&", [mayMatch, primitive("!=", value, NIL), untracked([value], pure)])]);
}

/** The same text for type expressions that differ only in layout. */
function spell(typeExpr: Expr): string {
  const parts: string[] = [];
  walk(typeExpr, (node) => {
    if (node.type === "Ident") parts.push(node.name);
    else if (node.type === "BasicLit") parts.push(node.value);
    else if (node.type === "ChanType") parts.push(`chan-${node.dir}`);
    else if (node.type !== "ParenExpr") parts.push(node.type);
  });
  return parts.join(" ");
}
