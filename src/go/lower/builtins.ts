import type { Expression } from "../../model/expression.js";
import type { CallExpr, Expr } from "../syntax/ast.js";
import type { Type } from "../types/index.js";
import { indirect, typeDenotedBy, typeOf, underlying } from "../types/index.js";
import { isFractional } from "../types/constants.js";
import { namesType } from "../types/infer.js";
import { constant, HALT, UNTRACKED, untracked, primitive, sequence } from "./build.js";
import { channelSite, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerContainer, lowerExpression, lowerKey, lowerValue, pointerTo } from "./expressions.js";
import { shapeOf } from "./shapes.js";
import { escaping } from "./unseen.js";
import { freshItemOf, isInert, zeroOf } from "./values.js";

/** Longer lists of arguments to `min` or `max` are not computed, so that they need not nest. */
const MAX_COMPARED = 16;

export function lowerBuiltin(context: Context, call: CallExpr, name: string): Expression {
  const { scope } = context;
  const site = siteOf(context, call);
  const [first, second] = call.args;
  const values = (from = 0): Expression[] => call.args.slice(from).map((argument) => lowerValue(context, argument));
  if (name === "recover") return { kind: "recover" };
  if (name === "print" || name === "println") return { kind: "opaque", operands: values(), output: site };
  if (!first) return sequence([HALT], UNTRACKED);
  const firstKind = (): Type["kind"] => underlying(typeOf(scope, first)).kind;
  switch (name) {
    case "close":
      return sequence([
        { kind: "close", site: channelSite(context, call, first), channel: lowerExpression(context, first) },
      ]);
    case "panic":
      return sequence([{ kind: "throw", site, value: lowerValue(context, first) }]);
    case "make":
      return lowerMake(context, call, typeDenotedBy(scope, first), second);
    case "new": {
      if (!namesType(scope, first)) return pointerTo(lowerValue(context, first), typeOf(scope, first));
      const type = typeDenotedBy(scope, first);
      const zero = zeroOf(type);
      return pointerTo(zero === UNTRACKED ? { ...UNTRACKED, present: true } : zero, type);
    }
    case "len":
      return primitive("length", lowerContainer(context, first));
    case "cap":
      return firstKind() === "channel" ? primitive("capacity", ...values()) : untracked(values(), name);
    case "append": {
      const added: Expression =
        call.ellipsis && second ? lowerExpression(context, second) : { kind: "list", items: values(1) };
      return primitive("concat", lowerExpression(context, first), added);
    }
    case "delete":
      return second ? primitive("remove", lowerExpression(context, first), lowerKey(context, second)) : UNTRACKED;
    case "clear":
      return firstKind() === "map" ? primitive("clear", ...values()) : sequence(escaping(values()));
    case "copy":
      return isInert(typeOf(scope, first)) ? untracked(values()) : sequence(escaping(values()), UNTRACKED);
    case "min":
    case "max":
      return call.args.length > MAX_COMPARED ? untracked(values()) : values().reduce((a, b) => primitive(name, a, b));
    default:
      return untracked(values());
  }
}

function lowerMake(context: Context, call: CallExpr, type: Type, sizeExpr: Expr | undefined): Expression {
  const structure = underlying(type);
  const size = sizeExpr ? lowerExpression(context, sizeExpr) : constant(0);
  switch (structure.kind) {
    case "channel":
      return { kind: "channel", site: siteOf(context, call), capacity: size };
    case "slice":
      return { kind: "filled", length: size, item: freshItemOf(structure.element) };
    case "map":
      return { kind: "map", entries: [] };
    default:
      return { ...untracked([size]), present: true };
  }
}

export function lowerConversion(context: Context, { args: [operand] }: CallExpr, type: Type): Expression {
  if (!operand) return UNTRACKED;
  const value = lowerExpression(context, operand);
  const source = typeOf(context.scope, operand);
  const [from, to] = [underlying(source), underlying(type)];
  if (to.kind === "interface" || from.kind === "unknown") return value;
  if (isString(from) !== isString(to) || (isFractional(from) && !isFractional(to)))
    return untracked([value], "convert");
  // An object keeps its shape, so it cannot stand for a struct with other methods.
  const shape = shapeOf(indirect(type));
  return shape && shape !== shapeOf(indirect(source)) ? sequence(escaping([value]), UNTRACKED) : value;
}

function isString(type: Type): boolean {
  return type.kind === "basic" && type.name === "string";
}
