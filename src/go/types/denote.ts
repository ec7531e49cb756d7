import type { Expr, Field, FieldList, FuncType } from "../syntax/ast.js";
import { constantOf } from "./constants.js";
import { typeNameParts } from "./entity.js";
import type { Entity, TypeEntity, TypeParameterEntity } from "./entity.js";
import { bind, substitute } from "./generics.js";
import type { FileScope } from "./scope.js";
import { ANY, bounded, ERROR, remembered, UNKNOWN } from "./type.js";
import type { Signature, StructField, Type } from "./type.js";

const BASIC_NAME = /^(?:bool|byte|rune|string|uintptr|u?int\d*|(?:float|complex)\d+)$/;

/** The type that a type expression stands for. */
export function typeDenotedBy(scope: FileScope, expr: Expr): Type {
  return bounded(UNKNOWN, () => denote(scope, expr));
}

function denote(scope: FileScope, expr: Expr): Type {
  const of = (part: Expr | undefined): Type => (part ? typeDenotedBy(scope, part) : UNKNOWN);
  switch (expr.type) {
    case "Ident":
    case "SelectorExpr":
      return typeNamedBy(scope.referentOf(expr), []);
    case "IndexExpr":
      return typeNamedBy(scope.referentOf(expr.x), [of(expr.index)]);
    case "IndexListExpr":
      return typeNamedBy(scope.referentOf(expr.x), expr.indices.map(of));
    case "ParenExpr":
    case "UnaryExpr":
      return of(expr.x);
    case "StarExpr":
      return { kind: "pointer", element: of(expr.x) };
    case "Ellipsis":
      return { kind: "slice", element: of(expr.elt) };
    case "ArrayType": {
      if (!expr.len) return { kind: "slice", element: of(expr.elt) };
      const length = constantOf(scope, expr.len);
      return { kind: "array", element: of(expr.elt), length: typeof length === "number" ? length : undefined };
    }
    case "MapType":
      return { kind: "map", key: of(expr.key), element: of(expr.value) };
    case "ChanType":
      return { kind: "channel", element: of(expr.value), direction: expr.dir };
    case "FuncType":
      return signatureOf(scope, expr);
    case "StructType":
      return { kind: "struct", node: expr, fields: expr.fields.list.flatMap((field) => fieldsOf(scope, field)) };
    case "InterfaceType": {
      const members = expr.methods.list.flatMap((field) => fieldsOf(scope, field));
      const embedded = members.filter((member) => member.embedded).map(({ type }) => type);
      return { kind: "interface", methods: members.filter((member) => !member.embedded), embedded };
    }
    default:
      return UNKNOWN;
  }
}

export function typeNamedBy(entity: Entity | undefined, typeArguments: readonly Type[]): Type {
  switch (entity?.kind) {
    case "type":
      return entity.spec.alias
        ? definitionOf(entity, typeArguments)
        : { kind: "named", entity, arguments: typeArguments };
    case "typeParameter":
      return { kind: "parameter", entity };
    case "foreign":
      return entity;
    case "builtin":
      if (entity.name === "error") return ERROR;
      if (entity.name === "any" || entity.name === "comparable") return ANY;
      return BASIC_NAME.test(entity.name) ? { kind: "basic", name: entity.name } : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** The right-hand side of a type declaration. */
function definitionOf(entity: TypeEntity, typeArguments: readonly Type[]): Type {
  const { scope, spec } = entity;
  const type = remembered(scope.types, entity, () => typeDenotedBy(scope, spec.typeExpr));
  return spec.typeParams ? substitute(type, bind(typeParametersOf(scope, spec.typeParams), typeArguments)) : type;
}

/** Longer chains of `type A B` are cycles in practice. */
const MAX_DEFINITIONS = 32;

/** What a type is made of. For a type parameter, the one type that its constraint allows, or else the constraint. */
export function underlying(type: Type): Type {
  let current = type;
  for (let step = 0; step < MAX_DEFINITIONS; step++) {
    if (current.kind === "named") current = definitionOf(current.entity, current.arguments);
    else if (current.kind === "parameter") current = constraintOf(current.entity);
    else if (type.kind === "parameter" && current.kind === "interface" && current.methods.length === 0) {
      const [only, another] = current.embedded;
      if (!only || another) return current;
      current = only;
    } else return current;
  }
  return UNKNOWN;
}

function constraintOf({ scope, constraint }: TypeParameterEntity): Type {
  return constraint ? typeDenotedBy(scope, constraint) : ANY;
}

/** What a pointer points to, or any other type itself. */
export function indirect(type: Type): Type {
  const structure = underlying(type);
  return structure.kind === "pointer" ? structure.element : type;
}

export function signatureOf(scope: FileScope, { typeParams, params, results }: FuncType): Signature {
  const typesOf = (fields: FieldList | undefined): Type[] =>
    fields?.list.flatMap((field) => fieldsOf(scope, field).map(({ type }) => type)) ?? [];
  return {
    kind: "function",
    typeParameters: typeParametersOf(scope, typeParams),
    parameters: typesOf(params),
    results: typesOf(results),
  };
}

function typeParametersOf(scope: FileScope, fields: FieldList | undefined): TypeParameterEntity[] {
  return typeParametersNamed(scope, fields?.list.flatMap(({ names }) => names) ?? []);
}

export function typeParametersNamed(scope: FileScope, names: readonly Expr[]): TypeParameterEntity[] {
  return names.map((name) => scope.referentOf(name)).filter((entity) => entity?.kind === "typeParameter");
}

function fieldsOf(scope: FileScope, { names, typeExpr }: Field): StructField[] {
  const type = typeDenotedBy(scope, typeExpr);
  if (names.length > 0) return names.map(({ name }) => ({ name, type, embedded: false }));
  return [{ name: typeNameParts(typeExpr).name?.name ?? "", type, embedded: true }];
}

/** Whether the expression is a type, as far as can be seen: `pkg.Name` of an unseen package is taken for a value. */
export function isTypeExpression(scope: FileScope, expression: Expr): boolean {
  let pointer = false;
  for (let expr = expression; ; expr = expr.x) {
    switch (expr.type) {
      case "StarExpr":
        pointer = true;
        break;
      case "ParenExpr":
      case "IndexExpr":
      case "IndexListExpr":
        break;
      case "Ident":
      case "SelectorExpr": {
        const entity = scope.referentOf(expr);
        if (entity?.kind === "foreign") return pointer || (entity.path === "unsafe" && entity.name === "Pointer");
        if (entity?.kind === "builtin") return typeNamedBy(entity, []) !== UNKNOWN;
        return entity?.kind === "type" || entity?.kind === "typeParameter";
      }
      default:
        return expr.type.endsWith("Type");
    }
  }
}
