import type { Call, Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import type { SelectorExpr } from "../syntax/ast.js";
import type { Member, Type, TypeEntity } from "../types/index.js";
import { typeNamedBy } from "../types/denote.js";
import { indirect, memberOf, receiverOf, typeDenotedBy, underlying } from "../types/index.js";
import { libraryMember } from "../types/library.js";
import { closure, declare, fieldPath, isTarget, pointee, read, sequence } from "./build.js";
import { placeOf, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { functionValue, routineOf } from "./routines.js";
import { copyOf, isOwnPointer } from "./values.js";

/** A method and its receiver: all of a call but the arguments. */
export type Dispatch = Pick<Call, "callee"> & { readonly self: Expression };

/** How to call a member of `value`, which is not a field. */
export function dispatchTo(value: Expression, member: Member, name: string): Dispatch {
  const owner = fieldPath(value, member.path);
  if (member.kind !== "method") {
    return { callee: { kind: "method", name, otherwise: standInFor(member.owner, name) }, self: owner };
  }
  const callee = functionValue(member.entity);
  if (isOwnPointer(indirect(member.owner))) return { callee, self: owner };
  const hasPointer = underlying(member.owner).kind === "pointer";
  if (hasPointer === receiverOf(member.entity.decl)?.pointer) return { callee, self: owner };
  return { callee, self: hasPointer ? pointee(owner) : addressOf(owner) };
}

/** A pointer to something other than a struct. A value that has no place yet is given one. */
export function addressOf(value: Expression): Expression {
  if (isTarget(value)) return { kind: "address", target: value };
  const variable = { name: "new" };
  return sequence([declare(variable, value)], { kind: "address", target: read(variable) });
}

/** What runs when the receiver comes from unseen code: `unknownContext` answers for `Context`. */
function standInFor(owner: Type, name: string): Routine | undefined {
  const path = owner.kind === "named" ? owner.entity.scope.pkg.libraryPath : undefined;
  return path !== undefined && owner.kind === "named"
    ? libraryMethod(path, `unknown${owner.entity.name}`, name)
    : undefined;
}

export function libraryMethod(path: string, typeName: string, name: string): Routine | undefined {
  const member = memberOf(typeNamedBy(libraryMember(path, typeName), []), name);
  return member.kind === "method" ? routineOf(member.entity) : undefined;
}

/** The parts of a routine that passes its arguments on to a method and returns the results. */
function forwarding(site: Site, dispatch: Dispatch): Pick<Routine, "place" | "rest" | "body"> {
  const rest = { name: "arguments" };
  const call: Call = { kind: "call", site, ...dispatch, arguments: [read(rest)], spread: true };
  return { place: site, rest, body: [{ kind: "return", site, value: call }] };
}

/** The method that a struct gets from one of its embedded fields. */
export function forwarderTo(outer: TypeEntity, member: Member, name: string): Routine {
  const self = { name: "self" };
  const parts = forwarding(placeOf(outer.scope, outer.ident), dispatchTo(read(self), member, name));
  return { name: `${outer.name}.${name}`, self, parameters: [], ...parts };
}

/** `x.Method`, which binds the receiver now. */
export function methodValue(context: Context, selector: SelectorExpr, member: Member): Expression {
  const { callee, self } = dispatchTo(lowerExpression(context, selector.x), member, selector.sel.name);
  const isCopied = member.kind === "method" && receiverOf(member.entity.decl)?.pointer === false;
  const receiver = { name: "receiver" };
  const bind: Statement = declare(receiver, isCopied ? copyOf(self, indirect(member.owner)) : self);
  const parts = forwarding(siteOf(context, selector), { callee, self: read(receiver) });
  return sequence([bind], closure({ name: selector.sel.name, nested: true, parameters: [], ...parts }));
}

/** `Type.Method`, which takes the receiver as its first argument. */
export function methodExpression(context: Context, selector: SelectorExpr): Expression {
  const { name } = selector.sel;
  const receiver = { name: "receiver" };
  const dispatch = dispatchTo(read(receiver), memberOf(typeDenotedBy(context.scope, selector.x), name), name);
  return closure({ name, parameters: [receiver], ...forwarding(siteOf(context, selector), dispatch) });
}
