// A project's own async queue is a channel with no configuration, since the model can run its code.
import {
  type ClassNode,
  descendantsOf,
  isClass,
  isFunction,
  nameOf,
  type Node,
  pathOf,
  unwrap,
} from "../source/tree.js";
import { exportFor } from "./imported.js";
import type { Unit } from "./unit.js";
import { usesOf } from "./usage.js";

/** A class that can be iterated with `for await`, and that makes promises for its other methods to settle. */
export function isQueueClass({ body }: ClassNode): boolean {
  const isIterable = body.body.some((member) => "key" in member && nameOf(member) === "Symbol.asyncIterator");
  return isIterable && descendantsOf(body).some(makesResolver);
}

function makesResolver(node: Node): boolean {
  if (node.type === "CallExpression") return pathOf(node.callee) === "Promise.withResolvers";
  return node.type === "NewExpression" && pathOf(node.callee) === "Promise" && isFunction(node.arguments[0]);
}

/** Whether the file loops over what a `new` gives, by way of a variable or a field. */
export function isIterated(unit: Unit, node: Node): boolean {
  if (node.type !== "NewExpression" || unit.loopSources.length === 0) return false;
  const { parent } = node;
  const field = parent.type === "PropertyDefinition" ? nameOf(parent) : undefined;
  const holders = [...usesOf(unit, node), ...(parent.type === "AssignmentExpression" ? [parent.left] : [])];
  return unit.loopSources.some((source) =>
    source.type === "MemberExpression" && field !== undefined
      ? nameOf(source) === field
      : holders.some((holder) => unit.names.areSame(unwrap(holder), source)),
  );
}

/** Whether a node makes a queue of the project's own that the file loops over. */
export function makesQueue(unit: Unit, node: Node): boolean {
  if (node.type !== "NewExpression" || !isIterated(unit, node)) return false;
  const source = exportFor(unit, node.callee) ?? { unit, node: node.callee };
  const made = source.unit.names.callableOf(source.node);
  return !source.unit.file.builtin && isClass(made) && isQueueClass(made);
}
