import { Table } from "./cache.js";
import { indirect, signatureOf, typeParametersNamed, underlying } from "./denote.js";
import { receiverOf } from "./entity.js";
import type { FunctionEntity, TypeEntity } from "./entity.js";
import { bind, substitute } from "./generics.js";
import { remembered, UNKNOWN } from "./type.js";
import type { NamedType, Type } from "./type.js";

/** A value that may have members, and the embedded fields that lead to it. */
export interface Holder {
  readonly path: readonly string[];
  /** The type of the last field on the path, or of the value itself. May be a pointer. */
  readonly owner: Type;
}

/** What `x.name` selects. An `abstract` member is a method of an interface; an `unseen` one could be anything. */
export type Member = Holder & { readonly type: Type } & (
    { readonly kind: "field" | "abstract" | "unseen" } | { readonly kind: "method"; readonly entity: FunctionEntity }
  );

const MAX_HOLDERS = 200;

const ofValues = new Table<TypeEntity, string, Member>();
const ofPointers = new Table<TypeEntity, string, Member>();

/** Finds the field or method at the shallowest depth of embedding. */
export function memberOf(type: Type, name: string): Member {
  const base = type.kind === "pointer" ? type.element : type;
  if (base.kind !== "named" || base.arguments.length > 0) return search(type, name);
  return (base === type ? ofValues : ofPointers).get(base.entity, name, () => search(type, name));
}

function search(type: Type, name: string): Member {
  const holders: Holder[] = [{ path: [], owner: type }];
  const visited = new Set<object>();
  let unseen: Holder | undefined;
  // The loop also reaches the holders that it adds, which makes the search breadth-first.
  for (const holder of holders) {
    const { path, owner } = holder;
    const base = indirect(owner);
    if (base.kind === "named") {
      if (visited.has(base.entity)) continue;
      visited.add(base.entity);
      const method = base.entity.local ? undefined : methodOf(base, name);
      if (method) return { path, owner, ...method };
    }
    const structure = underlying(base);
    if (structure.kind === "struct") {
      const field = structure.fields.find((candidate) => candidate.name === name);
      if (field) return { path, owner, kind: "field", type: field.type };
      for (const { name: step, type: inner, embedded } of structure.fields) {
        if (embedded && holders.length < MAX_HOLDERS) holders.push({ path: [...path, step], owner: inner });
      }
    } else if (structure.kind === "interface") {
      const method = structure.methods.find((candidate) => candidate.name === name);
      if (method) return { path, owner, kind: "abstract", type: method.type };
      for (const inner of structure.embedded) if (holders.length < MAX_HOLDERS) holders.push({ path, owner: inner });
    }
    if (mayHideMembers(base, structure)) unseen ??= holder;
  }
  return { path: unseen?.path ?? [], owner: unseen?.owner ?? type, kind: "unseen", type: UNKNOWN };
}

/** `runtime/go` declares all the members of its locks and contexts, but only a few of `testing.T`. */
function mayHideMembers(base: Type, structure: Type): boolean {
  if (structure.kind === "foreign" || structure.kind === "unknown") return true;
  return base.kind === "named" && base.entity.scope.pkg.libraryPath === "testing";
}

function methodOf(
  receiver: NamedType,
  name: string,
): { kind: "method"; entity: FunctionEntity; type: Type } | { kind: "unseen"; type: Type } | undefined {
  const { scope } = receiver.entity;
  const entity = scope.pkg.lookup(`${receiver.entity.name}.${name}`, scope);
  if (entity?.kind !== "function") return entity && { kind: "unseen", type: UNKNOWN };
  const parameters = typeParametersNamed(entity.scope, receiverOf(entity.decl)?.indices ?? []);
  return { kind: "method", entity, type: substitute(typeOfFunction(entity), bind(parameters, receiver.arguments)) };
}

export function typeOfFunction(entity: FunctionEntity): Type {
  return remembered(entity.scope.types, entity, () => signatureOf(entity.scope, entity.decl.typeExpr));
}
