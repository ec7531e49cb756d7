import type { TypeParameterEntity } from "./entity.js";
import { bounded, ERROR, UNKNOWN } from "./type.js";
import type { StructField, Type } from "./type.js";

export type Substitution = Map<TypeParameterEntity, Type>;

export function bind(parameters: readonly TypeParameterEntity[], types: readonly Type[]): Substitution {
  return new Map(parameters.map((parameter, index) => [parameter, types[index] ?? UNKNOWN]));
}

export function substitute(type: Type, substitution: Substitution): Type {
  if (substitution.size === 0) return type;
  // Types share their parts, and so must the results, or `Pair[Pair[...]]` would grow exponentially.
  const results = new Map<Type, Type>([[ERROR, ERROR]]);
  const visit = (part: Type): Type => {
    const result = results.get(part) ?? bounded(UNKNOWN, () => rebuild(part, visit, substitution));
    results.set(part, result);
    return result;
  };
  return visit(type);
}

function rebuild(type: Type, visit: (part: Type) => Type, substitution: Substitution): Type {
  const visitField = (field: StructField): StructField => ({ ...field, type: visit(field.type) });
  switch (type.kind) {
    case "parameter":
      return substitution.get(type.entity) ?? type;
    case "named":
      return type.arguments.length === 0 ? type : { ...type, arguments: type.arguments.map(visit) };
    case "pointer":
    case "slice":
    case "array":
    case "channel":
      return { ...type, element: visit(type.element) };
    case "map":
      return { ...type, key: visit(type.key), element: visit(type.element) };
    case "function":
      return {
        kind: "function",
        typeParameters: type.typeParameters.filter((parameter) => !substitution.has(parameter)),
        parameters: type.parameters.map(visit),
        results: type.results.map(visit),
      };
    case "struct":
      return { ...type, fields: type.fields.map(visitField) };
    case "interface":
      return { ...type, methods: type.methods.map(visitField), embedded: type.embedded.map(visit) };
    default:
      return type;
  }
}

/** Learns the type parameters in `pattern` that are still unknown, from the type that stands in its place. */
export function unify(pattern: Type, actual: Type, substitution: Substitution): void {
  if (pattern.kind === "parameter") {
    if (substitution.get(pattern.entity) === UNKNOWN) substitution.set(pattern.entity, actual);
    return;
  }
  const actualParts = pattern.kind === actual.kind ? partsOf(actual) : [];
  bounded(undefined, () => {
    for (const [index, part] of partsOf(pattern).entries()) unify(part, actualParts[index] ?? UNKNOWN, substitution);
  });
}

function partsOf(type: Type): readonly Type[] {
  if (type.kind === "named") return type.arguments;
  if (type.kind === "map") return [type.key, type.element];
  if (type.kind === "function") return [...type.parameters, ...type.results];
  return "element" in type ? [type.element] : [];
}
