import type { BasicLit, BinaryExpr, BinaryOperator, CallExpr, Expr, UnaryOperator } from "../syntax/ast.js";
import { isTypeExpression, typeDenotedBy, underlying } from "./denote.js";
import type { ConstantEntity, Entity } from "./entity.js";
import type { FileScope } from "./scope.js";
import { bounded } from "./type.js";
import type { Type } from "./type.js";

/** Integers are exact, which also keeps `1 / 2` apart from `1.0 / 2`. */
type Exact = bigint | number | string | boolean;

/** The value of a constant expression. `undefined` when it is not one, or rests on an unseen package. */
export function constantOf(scope: FileScope, expr: Expr): number | string | boolean | undefined {
  const value = evaluate(scope, expr, undefined);
  return typeof value === "bigint" ? Number(value) : value;
}

function evaluate(scope: FileScope, expr: Expr, iota: number | undefined): Exact | undefined {
  switch (expr.type) {
    case "BasicLit":
      return valueOfLiteral(expr);
    case "Ident":
    case "SelectorExpr":
      return valueOfEntity(scope.referentOf(expr), iota);
    case "ParenExpr":
      return bounded(undefined, () => evaluate(scope, expr.x, iota));
    case "UnaryExpr":
      return bounded(undefined, () => applyUnary(expr.op, evaluate(scope, expr.x, iota)));
    case "BinaryExpr":
      return bounded(undefined, () => evaluateChain(scope, expr, iota));
    case "CallExpr":
      return bounded(undefined, () => evaluateCall(scope, expr, iota));
    default:
      return undefined;
  }
}

const values = new WeakMap<ConstantEntity, Exact | undefined>();

function valueOfEntity(entity: Entity | undefined, iota: number | undefined): Exact | undefined {
  if (entity?.kind === "builtin") {
    if (entity.name === "iota") return iota === undefined ? undefined : BigInt(iota);
    return entity.name === "true" || entity.name === "false" ? entity.name === "true" : undefined;
  }
  if (entity?.kind !== "constant") return undefined;
  const { scope, value, typeExpr } = entity;
  if (value && !values.has(entity)) {
    values.set(entity, undefined);
    const untyped = bounded(undefined, () => evaluate(scope, value, entity.iota));
    values.set(entity, typeExpr ? convert(untyped, typeDenotedBy(scope, typeExpr)) : untyped);
  }
  return values.get(entity);
}

/** The leftmost operand of `a + b + c`, and the operations that follow it, innermost first. */
export function chainOf(expr: BinaryExpr): { first: Expr; links: BinaryExpr[] } {
  const links: BinaryExpr[] = [];
  let first: Expr = expr;
  for (; first.type === "BinaryExpr"; first = first.x) links.push(first);
  return { first, links: links.reverse() };
}

function evaluateChain(scope: FileScope, expr: BinaryExpr, iota: number | undefined): Exact | undefined {
  const { first, links } = chainOf(expr);
  let left = evaluate(scope, first, iota);
  for (const { op, y } of links) {
    const right = left === undefined ? undefined : evaluate(scope, y, iota);
    if (left === undefined || right === undefined) return undefined;
    left = applyBinary(op, left, right);
  }
  return left;
}

function evaluateCall(scope: FileScope, { fun, args }: CallExpr, iota: number | undefined): Exact | undefined {
  const value = args[0] && args.length === 1 ? evaluate(scope, args[0], iota) : undefined;
  if (value === undefined) return undefined;
  if (isTypeExpression(scope, fun)) return convert(value, typeDenotedBy(scope, fun));
  return scope.builtinOf(fun) === "len" && typeof value === "string" ? BigInt(Buffer.byteLength(value)) : undefined;
}

function convert(value: Exact | undefined, type: Type): Exact | undefined {
  const target = underlying(type);
  if (target.kind === "foreign") return value;
  if (target.kind !== "basic") return undefined;
  if (typeof value !== "bigint" && typeof value !== "number") return value;
  if (target.name === "string") return undefined;
  if (isFractional(target)) return Number(value);
  return typeof value === "bigint" || Number.isInteger(value) ? BigInt(value) : undefined;
}

export function isFractional(type: Type): boolean {
  return type.kind === "basic" && /^(?:float|complex)/.test(type.name);
}

function applyUnary(operator: UnaryOperator, value: Exact | undefined): Exact | undefined {
  if (typeof value === "boolean") return operator === "!" ? !value : undefined;
  if (typeof value !== "bigint" && typeof value !== "number") return undefined;
  // `^` is left out because its result depends on the width of the type.
  if (operator === "-") return -value;
  return operator === "+" ? value : undefined;
}

/** Past these, a chain of doublings would take all the memory there is. */
const MAX_BITS = 512n;
const MAX_STRING_LENGTH = 1 << 16;

function applyBinary(operator: BinaryOperator, left: Exact, right: Exact): Exact | undefined {
  switch (operator) {
    case "&&":
      return left === true && right === true;
    case "||":
      return left === true || right === true;
    case "==":
      return left <= right && left >= right;
    case "!=":
      return left < right || left > right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
    default:
  }
  if (typeof left === "string" || typeof right === "string") {
    const joined = String(left) + String(right);
    return operator === "+" && joined.length <= MAX_STRING_LENGTH ? joined : undefined;
  }
  if (typeof left === "bigint" && typeof right === "bigint") {
    const result = INTEGER_OPERATIONS[operator](left, right);
    return result !== undefined && BigInt.asIntN(Number(MAX_BITS), result) === result ? result : undefined;
  }
  return FRACTION_OPERATIONS[operator]?.(Number(left), Number(right));
}

const INTEGER_OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&^": (a, b) => a & ~b,
  "<<": (a, b) => (b < 0n || b > MAX_BITS ? undefined : a << b),
  ">>": (a, b) => (b < 0n ? undefined : a >> b),
} satisfies Record<string, (a: bigint, b: bigint) => bigint | undefined>;

const FRACTION_OPERATIONS: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

function valueOfLiteral({ kind, value }: BasicLit): Exact | undefined {
  if (kind === "STRING") return value.startsWith("`") ? value.slice(1, -1) : unescape(value.slice(1, -1));
  if (kind === "CHAR") return BigInt(unescape(value.slice(1, -1)).codePointAt(0) ?? 0);
  const digits = value.replaceAll("_", "").replace(/^0(?=\d+$)/, "0o");
  const approximate = Number(digits);
  if (!Number.isFinite(approximate)) return undefined;
  return kind === "INT" ? BigInt(digits) : approximate;
}

const ESCAPE = /\\(?:([0-7]{3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/g;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

function unescape(text: string): string {
  return text.replace(ESCAPE, (_, octal: string | undefined, hex: string | undefined, other: string) => {
    if (octal !== undefined) return String.fromCodePoint(parseInt(octal, 8));
    return hex === undefined ? (CONTROL_CHARACTERS[other] ?? other) : String.fromCodePoint(parseInt(hex.slice(1), 16));
  });
}
