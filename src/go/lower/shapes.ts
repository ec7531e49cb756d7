import { placeKey } from "../../model/place.js";
import type { FieldDefault, Routine, Shape } from "../../model/program.js";
import { isExported } from "../packages/exports.js";
import { Table } from "../types/cache.js";
import { type Type, type TypeEntity, memberOf, underlying, zeroConstant } from "../types/index.js";
import type { Struct } from "../types/type.js";
import { placeOf } from "./context.js";
import { forwarderTo } from "./methods.js";
import { routineOf } from "./routines.js";

const shapes = new Table<TypeEntity | Struct, string, Shape>();
const methods = new Table<Type, string, Routine | undefined>();
const defaults = new Table<Struct, string, FieldDefault>();

/** The shape of a struct type. Instances of a generic one share a shape when their fields start out alike. */
export function shapeOf(type: Type): Shape | undefined {
  const struct = type.kind === "parameter" ? type : underlying(type);
  if (struct.kind !== "struct") return undefined;
  const key = type.kind === "named" ? type.arguments.map(keyOfArgument).join() : "";
  return shapes.get(type.kind === "named" ? type.entity : struct, key, () => makeShape(type, struct));
}

function keyOfArgument(type: Type): string {
  const zero = zeroConstant(type);
  if (zero) return JSON.stringify(zero);
  return type.kind === "named" ? placeKey(placeOf(type.entity.scope, type.entity.ident)) : type.kind;
}

function makeShape(type: Type, struct: Struct): Shape {
  const isBuiltin = type.kind === "named" && type.entity.scope.file.source.builtin === true;
  const scope = type.kind === "named" ? type.entity.scope : undefined;
  const isWhole = !isBuiltin && !scope?.file.source.imported && !scope?.pkg.source.incomplete;
  const method = (name: string): Routine | undefined => methods.get(type, name, () => methodOf(type, name));
  return {
    name: type.kind === "named" ? type.entity.name : "struct",
    declaration: struct.node,
    isBuiltin,
    channelFields: struct.fields.filter((field) => underlying(field.type).kind === "channel").map(({ name }) => name),
    isPrivate: (name) => isWhole && !isExported(name),
    method,
    fieldDefault: (name) => defaults.get(struct, name, () => defaultOf(struct, name)),
    onEscape: isBuiltin ? method("onEscape") : undefined,
  };
}

function methodOf(type: Type, name: string): Routine | undefined {
  const member = memberOf(type, name);
  if (member.path.length === 0) return member.kind === "method" ? routineOf(member.entity) : undefined;
  return type.kind === "named" && member.kind !== "field" ? forwarderTo(type.entity, member, name) : undefined;
}

function defaultOf(struct: Struct, name: string): FieldDefault {
  const type = struct.fields.find((field) => field.name === name)?.type;
  // It may be promoted from an embedded struct that cannot be seen.
  if (!type) return "unknown";
  const inline = shapeOf(type);
  return zeroConstant(type) ?? (inline ? { inline } : "untracked");
}
