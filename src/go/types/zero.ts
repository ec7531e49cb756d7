import type { Constant } from "../../model/expression.js";
import { underlying } from "./denote.js";
import type { Type } from "./type.js";

/** `struct{}{}`, which has no identity and no methods. */
const EMPTY_STRUCT = 0;

/** The zero value of a type, where it is a constant. */
export function zeroConstant(type: Type): { constant: Constant } | undefined {
  const structure = type.kind === "parameter" ? type : underlying(type);
  switch (structure.kind) {
    case "basic":
      return { constant: structure.name === "string" ? "" : structure.name === "bool" ? false : 0 };
    case "pointer":
    case "slice":
    case "map":
    case "channel":
    case "function":
    case "interface":
      return { constant: null };
    default:
      return type.kind === "struct" && type.fields.length === 0 ? { constant: EMPTY_STRUCT } : undefined;
  }
}
