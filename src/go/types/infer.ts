import { GUESSES } from "../guesses.js";
import type { BasicLit, BinaryExpr, CallExpr, Expr, IndexExpr, IndexListExpr, UnaryExpr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { chainOf, constantOf } from "./constants.js";
import { indirect, isTypeExpression, signatureOf, typeDenotedBy, typeNamedBy, underlying } from "./denote.js";
import type { Entity, Origin } from "./entity.js";
import { bind, substitute, unify } from "./generics.js";
import { constructorInUse } from "./imported.js";
import { libraryMember } from "./library.js";
import { memberOf, typeOfFunction } from "./members.js";
import type { FileScope } from "./scope.js";
import { ANY, BOOL, ERROR, FLOAT, INT, remembered, STRING, UNKNOWN } from "./type.js";
import type { Signature, Type } from "./type.js";

const LITERAL_TYPES: Record<BasicLit["kind"], Type> = {
  INT,
  FLOAT,
  STRING,
  IMAG: { kind: "basic", name: "complex128" },
  CHAR: { kind: "basic", name: "rune" },
};
const BYTE: Type = { kind: "basic", name: "byte" };

/** The type of a value. A literal that leaves out its type, as inside another literal, is unknown. */
export function typeOf(scope: FileScope, expr: Expr): Type {
  if (expr.type === "Ident") return typeOfEntity(scope.entityOf(expr));
  if (expr.type === "BasicLit") return LITERAL_TYPES[expr.kind];
  return remembered(scope.types, expr, () => infer(scope, expr));
}

export function typeOfEntity(entity: Entity | undefined): Type {
  switch (entity?.kind) {
    case "variable":
    case "constant": {
      const { scope, typeExpr } = entity;
      return remembered(scope.types, entity, () => {
        if (typeExpr) return typeDenotedBy(scope, typeExpr);
        if (entity.kind === "variable") return typeOfOrigin(scope, entity.origin);
        return entity.value ? typeOf(scope, entity.value) : UNKNOWN;
      });
    }
    case "function":
      return typeOfFunction(entity);
    case "builtin":
      if (entity.name === "iota") return INT;
      return entity.name === "true" || entity.name === "false" ? BOOL : UNKNOWN;
    case "foreign":
      return GUESSES.sentinelError.test(entity.name) ? ERROR : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

function typeOfOrigin(scope: FileScope, origin: Origin | undefined): Type {
  switch (origin?.kind) {
    case "value":
      return typeOf(scope, origin.expr);
    case "range":
      return rangeTypes(typeOf(scope, origin.expr))[origin.index] ?? UNKNOWN;
    case "result":
      return resultTypes(scope, origin.expr)[origin.index] ?? UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** The types of `a, b := expr`. Empty when they are unknown. */
function resultTypes(scope: FileScope, expr: Expr): readonly Type[] {
  const type = typeOf(scope, expr);
  if (type.kind === "tuple") return type.items;
  return unparen(expr).type === "CallExpr" ? [] : [type, BOOL];
}

/** The types of the variables of a `range` over a value of this type. */
function rangeTypes(type: Type): readonly Type[] {
  const structure = underlying(indirect(type));
  switch (structure.kind) {
    case "slice":
    case "array":
      return [INT, structure.element];
    case "map":
      return [structure.key, structure.element];
    case "channel":
      return [structure.element];
    case "basic":
      return structure.name === "string" ? [INT, LITERAL_TYPES.CHAR] : [type];
    case "function": {
      const consumer = underlying(structure.parameters[0] ?? UNKNOWN);
      return consumer.kind === "function" ? consumer.parameters : [];
    }
    default:
      return [];
  }
}

/** What indexing a value of this type gives, or receiving from it. */
export function elementOf(type: Type): Type {
  const structure = underlying(indirect(type));
  if (structure.kind === "basic") return BYTE;
  return "element" in structure ? structure.element : UNKNOWN;
}

function infer(scope: FileScope, expr: Expr): Type {
  switch (expr.type) {
    case "ParenExpr":
      return typeOf(scope, expr.x);
    case "FuncLit":
      return signatureOf(scope, expr.typeExpr);
    case "CompositeLit":
    case "TypeAssertExpr":
      return expr.typeExpr ? typeDenotedBy(scope, expr.typeExpr) : UNKNOWN;
    case "SelectorExpr": {
      const qualified = scope.referentOf(expr);
      if (qualified) return typeOfEntity(qualified);
      if (!isTypeExpression(scope, expr.x)) return memberOf(typeOf(scope, expr.x), expr.sel.name).type;
      const receiver = typeDenotedBy(scope, expr.x);
      const { type } = memberOf(receiver, expr.sel.name);
      return type.kind === "function" ? { ...type, parameters: [receiver, ...type.parameters] } : UNKNOWN;
    }
    case "IndexExpr":
    case "IndexListExpr":
      return inferIndex(scope, expr);
    case "SliceExpr": {
      const type = typeOf(scope, expr.x);
      const structure = underlying(indirect(type));
      return structure.kind === "array" ? { kind: "slice", element: structure.element } : type;
    }
    case "StarExpr": {
      const pointer = underlying(typeOf(scope, expr.x));
      return pointer.kind === "pointer" ? pointer.element : UNKNOWN;
    }
    case "UnaryExpr":
      return inferUnary(scope, expr);
    case "BinaryExpr":
      return inferBinary(scope, expr);
    case "CallExpr":
      return inferCall(scope, expr);
    default:
      return UNKNOWN;
  }
}

function inferIndex(scope: FileScope, expr: IndexExpr | IndexListExpr): Type {
  const type = typeOf(scope, expr.x);
  if (type.kind !== "function") return elementOf(type);
  const given = (expr.type === "IndexExpr" ? [expr.index] : expr.indices).map((index) => typeDenotedBy(scope, index));
  return substitute(type, bind(type.typeParameters.slice(0, given.length), given));
}

function inferUnary(scope: FileScope, { op, x }: UnaryExpr): Type {
  if (op === "!") return BOOL;
  const type = typeOf(scope, x);
  if (op === "&") return { kind: "pointer", element: type };
  return op === "<-" ? elementOf(type) : type;
}

function inferBinary(scope: FileScope, expr: BinaryExpr): Type {
  if (/^(?:[=!<>]=|[<>]|&&|\|\|)$/.test(expr.op)) return BOOL;
  const { first, links } = chainOf(expr);
  let type = typeOf(scope, first);
  for (const { op, y } of links) {
    // An untyped constant takes the type of the other operand, so the more specific of the two is right.
    if (op !== "<<" && op !== ">>" && (type === INT || (type === FLOAT && constantOf(scope, y) === undefined))) {
      type = typeOf(scope, y);
    }
  }
  return type;
}

function inferCall(scope: FileScope, call: CallExpr): Type {
  if (isTypeExpression(scope, call.fun)) return typeDenotedBy(scope, call.fun);
  const builtin = scope.builtinOf(call.fun);
  if (builtin !== undefined) return inferBuiltin(scope, builtin, call.args[0]);
  const constructor = constructorInUse(scope, call);
  const signature = underlying(constructor ? typeOfEntity(constructor) : typeOf(scope, call.fun));
  if (signature.kind !== "function") return conventionalResult(scope, call);
  const results = signature.typeParameters.length > 0 ? instantiate(scope, signature, call) : signature.results;
  return results[0] && results.length === 1 ? results[0] : { kind: "tuple", items: results };
}

function instantiate(scope: FileScope, signature: Signature, { args, ellipsis }: CallExpr): Type[] {
  const { typeParameters, parameters, results } = signature;
  const substitution = bind(typeParameters, []);
  for (const [index, argument] of args.entries()) {
    const pattern = parameters[Math.min(index, parameters.length - 1)] ?? UNKNOWN;
    const actual = typeOf(scope, argument);
    const comparable = pattern.kind === "named" || pattern.kind === "parameter" ? actual : underlying(actual);
    const isPacked = pattern.kind === "slice" && comparable.kind !== "slice" && !ellipsis;
    if (isPacked) unify(pattern.element, actual, substitution);
    else unify(pattern, comparable, substitution);
  }
  // In `[S ~[]E, E any]`, knowing `S` tells `E`.
  for (const [entity, actual] of substitution) {
    unify(underlying({ kind: "parameter", entity }), underlying(actual), substitution);
  }
  return results.map((result) => substitute(result, substitution));
}

function inferBuiltin(scope: FileScope, name: string, first: Expr | undefined): Type {
  if (name === "recover") return ANY;
  if (!first) return UNKNOWN;
  switch (name) {
    case "make":
      return typeDenotedBy(scope, first);
    case "new":
      return { kind: "pointer", element: namesType(scope, first) ? typeDenotedBy(scope, first) : typeOf(scope, first) };
    case "len":
    case "cap":
    case "copy":
      return INT;
    case "append":
    case "min":
    case "max":
      return typeOf(scope, first);
    default:
      return UNKNOWN;
  }
}

/** Whether the argument of `new` is a type. */
export function namesType(scope: FileScope, expr: Expr): boolean {
  return isTypeExpression(scope, expr) || scope.referentOf(expr)?.kind === "foreign";
}

/** What unseen code returns where a name leaves no real doubt: `request.Context()`, `fmt.Errorf(...)`. */
function conventionalResult(scope: FileScope, { fun, args }: CallExpr): Type {
  if (fun.type !== "SelectorExpr") return UNKNOWN;
  if (GUESSES.givesContext.test(fun.sel.name) && args.length === 0)
    return typeNamedBy(libraryMember("context", "Context"), []);
  const callee = scope.referentOf(fun);
  return callee?.kind === "foreign" && GUESSES.makesError.test(`${callee.path}.${callee.name}`) ? ERROR : UNKNOWN;
}
