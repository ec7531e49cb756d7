import type { ChanType, StructType } from "../syntax/ast.js";
import type { TypeEntity, TypeParameterEntity } from "./entity.js";

export type Type =
  | { readonly kind: "unknown" }
  /** Numbers, strings and booleans, by their predeclared names. An untyped constant has its default type. */
  | { readonly kind: "basic"; readonly name: string }
  | NamedType
  /** Declared in a package whose source we do not have. */
  | { readonly kind: "foreign"; readonly path: string; readonly name: string }
  | { readonly kind: "parameter"; readonly entity: TypeParameterEntity }
  | { readonly kind: "pointer" | "slice"; readonly element: Type }
  | { readonly kind: "array"; readonly element: Type; readonly length: number | undefined }
  | { readonly kind: "map"; readonly key: Type; readonly element: Type }
  | { readonly kind: "channel"; readonly element: Type; readonly direction: ChanType["dir"] }
  | Signature
  | Struct
  | { readonly kind: "interface"; readonly methods: readonly StructField[]; readonly embedded: readonly Type[] }
  /** The results of a call that has none, or several. */
  | { readonly kind: "tuple"; readonly items: readonly Type[] };

export interface NamedType {
  readonly kind: "named";
  readonly entity: TypeEntity;
  readonly arguments: readonly Type[];
}

export interface Signature {
  readonly kind: "function";
  readonly typeParameters: readonly TypeParameterEntity[];
  /** A variadic parameter is a slice. */
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

export interface Struct {
  readonly kind: "struct";
  readonly node: StructType;
  readonly fields: readonly StructField[];
}

export interface StructField {
  readonly name: string;
  readonly type: Type;
  readonly embedded: boolean;
}

export const UNKNOWN: Type = { kind: "unknown" };
export const BOOL: Type = { kind: "basic", name: "bool" };
export const INT: Type = { kind: "basic", name: "int" };
export const FLOAT: Type = { kind: "basic", name: "float64" };
export const STRING: Type = { kind: "basic", name: "string" };
export const ANY: Type = { kind: "interface", methods: [], embedded: [] };

/** Compared by identity. */
export const ERROR: Type = {
  kind: "interface",
  methods: [
    {
      name: "Error",
      type: { kind: "function", typeParameters: [], parameters: [], results: [STRING] },
      embedded: false,
    },
  ],
  embedded: [],
};

/** Far deeper than real code goes, and far shallower than the stack. */
const MAX_DEPTH = 200;
let depth = 0;

/** Runs a step of a recursion that follows the source, or gives `fallback` when that is already too deep. */
export function bounded<Result>(fallback: Result, compute: () => Result): Result {
  if (depth >= MAX_DEPTH) return fallback;
  depth++;
  try {
    return compute();
  } finally {
    depth--;
  }
}

/** Computes the type of `key` once. A type that depends on itself is unknown. */
export function remembered(types: Map<object, Type>, key: object, compute: () => Type): Type {
  let type = types.get(key);
  if (type) return type;
  if (depth >= MAX_DEPTH) return UNKNOWN;
  types.set(key, UNKNOWN);
  type = bounded(UNKNOWN, compute);
  types.set(key, type);
  return type;
}
