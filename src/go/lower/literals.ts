import type { Expression, FieldValue } from "../../model/expression.js";
import type { Statement } from "../../model/statement.js";
import type { CompositeLit, Expr } from "../syntax/ast.js";
import type { Type } from "../types/index.js";
import { constantOf, memberOf, underlying } from "../types/index.js";
import type { Struct } from "../types/type.js";
import { UNKNOWN } from "../types/type.js";
import { assign, fieldPath, HALT, hold, UNTRACKED, untracked, sequence } from "./build.js";
import { MAX_DEPTH } from "./context.js";
import type { Context } from "./context.js";
import { lowerValue, named, pointerTo } from "./expressions.js";
import { shapeOf } from "./shapes.js";
import { escaping } from "./unseen.js";
import { fieldName, isAggregate, MAX_ITEMS, zeroOf } from "./values.js";

export function lowerComposite(context: Context, literal: CompositeLit, type: Type): Expression {
  const structure = underlying(type);
  const { elts } = literal;
  if (structure.kind === "struct") return lowerStruct(context, elts, type, structure);
  if (elts.length > MAX_ITEMS) return lowerUntracked(context, elts, UNTRACKED);
  switch (structure.kind) {
    case "array":
    case "slice":
      return lowerList(context, elts, structure);
    case "map":
      return {
        kind: "map",
        entries: elts.flatMap((element) => {
          if (element.type !== "KeyValueExpr") return [];
          const key = lowerElement(context, element.key, structure.key);
          const value = lowerElement(context, element.value, structure.element);
          return [[isAggregate(structure.key) ? untracked([key]) : key, value] as const];
        }),
      };
    default:
      return lowerUntracked(context, elts, { ...UNTRACKED, present: true });
  }
}

/** An element may leave out its type, and its `&` too. */
function lowerElement(context: Context, element: Expr, type: Type): Expression {
  if (element.type !== "CompositeLit" || element.typeExpr) return lowerValue(context, element);
  if (context.depth >= MAX_DEPTH) return sequence([HALT], UNTRACKED);
  const inner = { ...context, depth: context.depth + 1 };
  const pointer = underlying(type);
  if (pointer.kind !== "pointer") return lowerComposite(inner, element, type);
  return pointerTo(lowerComposite(inner, element, pointer.element), pointer.element);
}

function valueIn(element: Expr): Expr {
  return element.type === "KeyValueExpr" ? element.value : element;
}

/** The model does not keep what is stored in such a value, so that escapes. */
function lowerUntracked(context: Context, elements: readonly Expr[], result: Expression): Expression {
  const values = elements.map((element) => lowerElement(context, valueIn(element), UNKNOWN));
  return sequence(escaping(values), result);
}

function lowerList(context: Context, elements: readonly Expr[], type: Type & { element: Type }): Expression {
  const items: (Expression | undefined)[] = [];
  let next = 0;
  for (const element of elements) {
    const index = element.type === "KeyValueExpr" ? constantOf(context.scope, element.key) : next;
    if (typeof index !== "number" || index < 0 || index > MAX_ITEMS)
      return lowerUntracked(context, elements, UNTRACKED);
    items[index] = lowerElement(context, valueIn(element), type.element);
    next = index + 1;
  }
  const length = (type.kind === "array" ? type.length : undefined) ?? items.length;
  if (length > MAX_ITEMS) return lowerUntracked(context, elements, UNTRACKED);
  return { kind: "list", items: Array.from({ length }, (_, index) => items[index] ?? zeroOf(type.element)) };
}

function lowerStruct(context: Context, elements: readonly Expr[], type: Type, struct: Struct): Expression {
  if (elements.length === 0) return zeroOf(type);
  const fields: FieldValue[] = [];
  for (const [position, element] of elements.entries()) {
    const key = element.type === "KeyValueExpr" ? element.key : undefined;
    const field = key
      ? struct.fields.find(({ name }) => key.type === "Ident" && key.name === name)
      : struct.fields[position];
    if (!field) return lowerWithDeepKeys(context, elements, type);
    const value = named(lowerElement(context, valueIn(element), field.type), field.name);
    fields.push([fieldName(context.scope, field.name), value]);
  }
  return { kind: "object", shape: shapeOf(type), fields };
}

/** Since Go 1.27 a key may name a promoted or a nested field. Such a literal is built by assignments. */
function lowerWithDeepKeys(context: Context, elements: readonly Expr[], type: Type): Expression {
  const statements: Statement[] = [];
  const object = hold(zeroOf(type), statements);
  for (const element of elements) {
    let target = object;
    let targetType = type;
    for (const name of element.type === "KeyValueExpr" ? namesIn(element.key) : []) {
      const member = memberOf(targetType, name);
      target = fieldPath(target, [...member.path, name]);
      targetType = member.type;
    }
    const value = lowerElement(context, valueIn(element), targetType);
    statements.push(target.kind === "field" ? assign(target, named(value, target.name)) : HALT);
  }
  return sequence(statements, object);
}

function namesIn(key: Expr): string[] {
  const names: string[] = [];
  let rest = key;
  for (; rest.type === "SelectorExpr"; rest = rest.x) names.push(rest.sel.name);
  return rest.type === "Ident" && names.length < MAX_DEPTH ? [rest.name, ...names.reverse()] : [];
}
