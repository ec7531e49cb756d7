import type { Expr, FuncDecl, GenDecl, Ident, TypeSpec, ValueSpec } from "../syntax/ast.js";
import type { FileScope } from "./scope.js";

/** What a name refers to. Identity matters for those that are declared in source we can see. */
export type Entity =
  | VariableEntity
  | ConstantEntity
  | TypeEntity
  | TypeParameterEntity
  | FunctionEntity
  | { readonly kind: "import"; readonly name: string; readonly path: string }
  /** Of the universe: `close`, `int`, `nil`. */
  | { readonly kind: "builtin"; readonly name: string }
  /** A member of a package whose source we do not have. */
  | { readonly kind: "foreign"; readonly name: string; readonly path: string }
  /** Declared by several files of the package. */
  | { readonly kind: "ambiguous"; readonly name: string };

export type DeclaredEntity = Extract<Entity, Declared>;

export interface Declared {
  readonly name: string;
  readonly ident: Ident;
  readonly scope: FileScope;
  /** Declared inside a function or its signature. */
  readonly local: boolean;
}

export interface VariableEntity extends Declared {
  readonly kind: "variable";
  readonly typeExpr: Expr | undefined;
  readonly origin: Origin | undefined;
  /** Empty for a package-level variable. */
  readonly usage: Usage;
}

/** Where a variable's first value comes from. */
export type Origin =
  | { readonly kind: "value"; readonly expr: Expr }
  /** One of several that the expression gives, or that ranging over it gives. */
  | { readonly kind: "result" | "range"; readonly expr: Expr; readonly index: number }
  | { readonly kind: "parameter" };

export interface Usage {
  /** Every mention but the declaration. */
  readonly mentions: Ident[];
  /** Assignments after the declaration, with the value where it is a plain one. */
  readonly writes: { readonly target: Ident; readonly value: Expr | undefined }[];
  captured: boolean;
  addressTaken: boolean;
}

export interface ConstantEntity extends Declared {
  readonly kind: "constant";
  readonly typeExpr: Expr | undefined;
  readonly value: Expr | undefined;
  readonly iota: number;
}

export interface TypeEntity extends Declared {
  readonly kind: "type";
  readonly spec: TypeSpec;
}

export interface TypeParameterEntity extends Declared {
  readonly kind: "typeParameter";
  /** Absent in a receiver, which only renames the parameters of its type. */
  readonly constraint: Expr | undefined;
}

/** A function or a method. */
export interface FunctionEntity extends Declared {
  readonly kind: "function";
  readonly decl: FuncDecl;
}

export function declared(ident: Ident, scope: FileScope, local: boolean): Declared {
  return { name: ident.name, ident, scope, local };
}

export function variableEntity(base: Declared, typeExpr: Expr | undefined, origin: Origin | undefined): VariableEntity {
  const { name, ident, scope, local } = base;
  const usage = { mentions: [], writes: [], captured: false, addressTaken: false };
  return { kind: "variable", name, ident, scope, local, typeExpr, origin, usage };
}

/** The origin of the name at `index` in `a, b := values`. */
export function originAmong(values: readonly Expr[], names: number, index: number): Origin | undefined {
  const [first] = values;
  if (first && values.length === 1 && names > 1) return { kind: "result", expr: first, index };
  const expr = values[index];
  return expr && { kind: "value", expr };
}

/** What a `const`, `type` or `var` declaration declares, each with the offset from which it is in scope. */
export function entitiesOf(decl: GenDecl, scope: FileScope, local: boolean): [DeclaredEntity, number][] {
  const entities: [DeclaredEntity, number][] = [];
  // A constant with no value repeats the last expressions of its group.
  let repeated: ValueSpec | undefined;
  for (const [iota, spec] of decl.specs.entries()) {
    if (spec.type === "TypeSpec") {
      entities.push([{ kind: "type", ...declared(spec.name, scope, local), spec }, spec.start]);
    } else if (spec.type === "ValueSpec") {
      if (spec.values.length > 0) repeated = spec;
      for (const [index, ident] of spec.names.entries()) {
        const { name } = ident;
        const entity: DeclaredEntity =
          decl.tok === "const"
            ? {
                kind: "constant",
                name,
                ident,
                scope,
                local,
                typeExpr: repeated?.typeExpr,
                value: repeated?.values[index],
                iota,
              }
            : variableEntity(
                declared(ident, scope, local),
                spec.typeExpr,
                originAmong(spec.values, spec.names.length, index),
              );
        entities.push([entity, spec.end]);
      }
    }
  }
  return entities;
}

/** Takes apart a receiver such as `*List[T]`, or the type of an embedded field. */
export function typeNameParts(typeExpr: Expr): { name: Ident | undefined; pointer: boolean; indices: readonly Expr[] } {
  let pointer = false;
  let indices: readonly Expr[] = [];
  for (let expr = typeExpr; ; expr = expr.x) {
    if (expr.type === "StarExpr") pointer = true;
    else if (expr.type === "IndexExpr") indices = [expr.index];
    else if (expr.type === "IndexListExpr") indices = expr.indices;
    else if (expr.type !== "ParenExpr") {
      const name = expr.type === "SelectorExpr" ? expr.sel : expr;
      return { name: name.type === "Ident" ? name : undefined, pointer, indices };
    }
  }
}

export function receiverOf(decl: FuncDecl): ReturnType<typeof typeNameParts> | undefined {
  const field = decl.recv?.list[0];
  return field && typeNameParts(field.typeExpr);
}
