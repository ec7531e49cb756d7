import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Statement } from "../../model/statement.js";
import { OPERATIONS } from "../libraries/library.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { patternsOf } from "../libraries/spelling.js";
import { isClass, memberOf, nameOf, type Node } from "../source/tree.js";
import {
  assign,
  call,
  constant,
  declare,
  evaluate,
  field,
  hold,
  isAbsent,
  leave,
  UNTRACKED,
  read,
  sequence,
  UNKNOWN,
  temporary,
  UNDEFINED,
  when,
} from "./build.js";
import { lowerExpression, lowerLink } from "./expressions.js";
import { getter, setter } from "./glue.js";
import { importedValue } from "./imported.js";
import { isNested, lowerFunction } from "./routines.js";
import { callRuntime, runtimeMembers, staticMethod } from "./runtime.js";
import type { Context, Unit } from "./unit.js";

export function lowerChain(context: Context, node: TSESTree.ChainExpression): Expression {
  const [chain, result] = [{ name: "chain" }, temporary()];
  const body = [assign(read(result), lowerLink({ ...context, chain }, node.expression))];
  return sequence([declare(result), { kind: "block", label: chain, body }], read(result));
}

/** Leaves the optional chain when the value is absent. */
export function guardLink({ unit, chain }: Context, node: Node, value: Expression, test = isAbsent): Expression {
  if (!chain || !("optional" in node) || !node.optional) return value;
  return hold(value, (held) => sequence([when(unit.siteOf(node), test(held), [leave(chain)])], held));
}

export function lowerObjectOf(context: Context, node: TSESTree.MemberExpression): Expression {
  return guardLink(context, node, lowerLink(context, node.object));
}

/** A member whose value does not depend on the run: a library's export, or a static member. */
export function fixedMember(context: Context, node: TSESTree.MemberExpression): Expression | undefined {
  const imported = importedValue(context.unit, node);
  if (imported) return imported;
  // A static member that the runtime does not have, such as `Response.json`.
  if (importedValue(context.unit, node.object)?.kind === "function") return UNKNOWN;
  const owner = context.unit.names.callableOf(node.object);
  if (!isClass(owner)) return undefined;
  const method = isNested(owner) ? undefined : staticMethod(owner, nameOf(node) ?? "");
  return method?.type === "FunctionExpression" ? lowerFunction(context, method) : UNTRACKED;
}

export function lowerMember(context: Context, node: TSESTree.MemberExpression): Expression {
  const fixed = fixedMember(context, node);
  if (fixed) return fixed;
  const site = context.unit.siteOf(node);
  const object = lowerObjectOf(context, node);
  const name = nameOf(node);
  if (name === undefined) return readKey(context, site, object, node.property);
  // A method that is bound at once keeps its receiver, and can be followed.
  const next = memberOf(node);
  if (next && nameOf(next) === "bind") return field(object, context.unit.fieldName(name));
  return readMember(context.unit, site, object, name);
}

export function readKey(context: Context, site: Site, object: Expression, key: Node): Expression {
  const lowered = lowerExpression(context, key);
  if (context.unit.file.builtin) return { kind: "index", object, key: lowered, missing: UNDEFINED };
  return callRuntime(site, "collections", "memberAt", object, lowered);
}

export function readMember(unit: Unit, site: Site, object: Expression, name: string): Expression {
  return isComputed(unit, name) ? call(site, getter(name), [], object) : field(object, unit.fieldName(name));
}

/** Whether reading a member of this name may do more than read a field. */
function isComputed(unit: Unit, name: string): boolean {
  if (unit.file.builtin) return false;
  const isOperation = unit.imports.libraries.some((library) =>
    OPERATIONS.some((operation) => patternsOf(library, operation).some(({ path }) => path[0] === name)),
  );
  return isOperation || unit.accessors.has(name) || runtimeMembers("get").has(name);
}

export function writeMember(context: Context, node: TSESTree.MemberExpression, value: Expression): Statement[] {
  const { unit } = context;
  const site = unit.siteOf(node);
  const object = lowerExpression(context, node.object);
  const name = nameOf(node);
  if (name === undefined)
    return [assign({ kind: "index", object, key: lowerExpression(context, node.property) }, value)];
  if (unit.accessors.has(name)) return [evaluate(call(site, setter(name), [value], object))];
  if (unit.file.builtin) return [assign(field(object, unit.fieldName(name)), value)];
  if (name === "length") return [evaluate(callRuntime(site, "collections", "setLength", object, value))];
  const event = NAME_HINTS.handler.exec(name)?.groups?.event;
  if (event === undefined) return [assign(field(object, unit.fieldName(name)), value)];
  return [evaluate(callRuntime(site, "events", "setHandler", object, constant(name), constant(event), value))];
}
