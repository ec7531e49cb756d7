// What the other methods of a class can do to the streams that an instance keeps in its fields.
import type { TSESTree } from "@typescript-eslint/utils";
import { isIterated } from "../../typescript/lower/queues.js";
import { callsFrom, mayPerform } from "../../typescript/lower/reach.js";
import type { Unit } from "../../typescript/lower/unit.js";
import {
  type CallNode,
  calleeName,
  closest,
  isCall,
  isClass,
  isFunction,
  memberOf,
  nameOf,
  type Node,
} from "../../typescript/source/tree.js";

/** The members of a set, map or array that give out none of its items. */
const BLIND_MEMBERS = new Set(["add", "set", "push", "has", "delete", "size", "length"]);

/** For a `this` and its field. Adding to a collection gives no hold on the streams in it, nor does tidying it up. */
export function mayReachStreams(unit: Unit, self: Node): boolean {
  const field = memberOf(self);
  if (!field || !holdsCollection(field)) return true;
  const member = memberOf(field);
  return !(member && BLIND_MEMBERS.has(nameOf(member) ?? "")) && !onlyTidiesUp(unit, closest(self, isFunction));
}

function holdsCollection(field: TSESTree.MemberExpression): boolean {
  const declared = closest(field, isClass)?.body.body.find((each) => "key" in each && nameOf(each) === nameOf(field));
  const value = declared?.type === "PropertyDefinition" ? declared.value : undefined;
  return value?.type === "ArrayExpression" || (isCall(value) && /^(?:Set|Map)$/.test(calleeName(value) ?? ""));
}

/** A stream's `cancel` hook that neither sends nor closes. */
function onlyTidiesUp(unit: Unit, hook: Node | undefined): boolean {
  const property = hook?.parent;
  return (
    property?.type === "Property" &&
    nameOf(property) === "cancel" &&
    unit.imports.libraryMadeBy(property.parent.parent) !== undefined &&
    !mayPerform(unit, property, "send", "close")
  );
}

/** Whether a method is given a channel, or may make one. */
export function comesByChannel(unit: Unit, method: Node): boolean {
  const { imports, followed } = unit;
  const mayMake = (call: CallNode): boolean =>
    imports.libraryMadeBy(call) !== undefined ||
    imports.libraryNamesOf(call.callee).some(({ library }) => !library.global) ||
    followed.has(call.callee) ||
    isIterated(unit, call);
  const isGiven = isFunction(method) && method.params.some((parameter) => imports.channelTypeOf(parameter));
  return isGiven || callsFrom(unit, method).some(mayMake);
}
