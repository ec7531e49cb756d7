import type { Expression } from "../../model/expression.js";
import { OWN_FIELD_PREFIX } from "../../model/program.js";
import { type FileScope, type Type, underlying, zeroConstant } from "../types/index.js";
import { bounded } from "../types/type.js";
import { constant, UNTRACKED, NIL, NIL_CHANNEL, primitive, UNKNOWN_VALUE } from "./build.js";
import { shapeOf } from "./shapes.js";

/** Longer arrays and literals are data tables, which are not worth tracking. */
export const MAX_ITEMS = 256;

export function zeroOf(type: Type): Expression {
  const zero = zeroConstant(type);
  if (zero) return underlying(type).kind === "channel" ? NIL_CHANNEL : constant(zero.constant);
  const shape = shapeOf(type);
  if (shape) return { kind: "object", shape, fields: [] };
  const array = type.kind === "parameter" ? type : underlying(type);
  if (array.kind !== "array" || array.length === undefined || array.length > MAX_ITEMS) return UNTRACKED;
  return { kind: "filled", length: constant(array.length), item: bounded(UNTRACKED, () => freshItemOf(array.element)) };
}

/** Buffers of bytes are filled by unseen code without escaping, so nothing is assumed of what they hold. */
export function freshItemOf(element: Type): Expression {
  return isByte(element) ? UNKNOWN_VALUE : zeroOf(element);
}

function isByte(type: Type): boolean {
  return type.kind === "basic" && (type.name === "byte" || type.name === "uint8");
}

/** Unseen code can do nothing with such a value that the model would notice. */
export function isInert(type: Type): boolean {
  const structure = underlying(type);
  return structure.kind === "basic" || (structure.kind === "slice" && isByte(structure.element));
}

/** Structs and arrays: assignment copies them, and `==` looks inside. */
export function isAggregate(type: Type): boolean {
  const { kind } = underlying(type);
  return kind === "struct" || kind === "array";
}

/** A pointer to such a value is the value itself. Types that cannot be seen are taken for structs. */
export function isOwnPointer(type: Type): boolean {
  const { kind } = underlying(type);
  return kind === "struct" || kind === "foreign" || kind === "unknown";
}

export function copyOf(value: Expression, type: Type): Expression {
  const structure = underlying(type);
  if (structure.kind === "array") return primitive("concat", NIL, value);
  return structure.kind === "struct" && structure.fields.length > 0 ? primitive("copy", value) : value;
}

/** In `runtime/go`, an underscore marks a field as the runtime's own. */
export function fieldName({ file }: FileScope, name: string): string {
  return file.source.builtin && name.startsWith("_") ? OWN_FIELD_PREFIX + name.slice(1) : name;
}
