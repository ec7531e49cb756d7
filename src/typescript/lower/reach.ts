import type { Operation } from "../libraries/library.js";
import {
  type CallNode,
  calleeName,
  closest,
  descendantsOf,
  isCall,
  isClass,
  nameOf,
  type Node,
  receiverOf,
} from "../source/tree.js";
import type { Unit } from "./unit.js";

/** The calls in some code, and in the functions and methods of the file that it may call. */
export function callsFrom(unit: Unit, code: Node): CallNode[] {
  const reached = new Set([code]);
  const calls: CallNode[] = [];
  for (const each of reached) {
    for (const call of descendantsOf(each).filter(isCall)) {
      calls.push(call);
      const callable = unit.names.callableOf(call.callee);
      for (const callee of callable ? [callable] : methodsCalledBy(unit, call)) reached.add(callee);
    }
  }
  return calls;
}

/** `this.name()` is the class's own method. On any other object it may be any method of that name. */
function methodsCalledBy(unit: Unit, call: CallNode): readonly Node[] {
  const [receiver, name] = [receiverOf(call), calleeName(call)];
  if (!receiver || name === undefined) return [];
  if (receiver.type !== "ThisExpression") return unit.methods.get(name) ?? [];
  return closest(call, isClass)?.body.body.filter((member) => "key" in member && nameOf(member) === name) ?? [];
}

export function mayPerform(unit: Unit, code: Node, ...operations: Operation[]): boolean {
  return callsFrom(unit, code).some((call) => unit.imports.spellingsOf(call, ...operations).length > 0);
}
