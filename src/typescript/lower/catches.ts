import type { TSESTree } from "@typescript-eslint/utils";
import { closest, isCall, isFunction, type Node, sourceOf } from "../source/tree.js";
import type { Unit } from "./unit.js";

/** Whether a `catch` tells someone other than the stream what it caught, as one that logs a failure does. */
export function reportsError(unit: Unit, handler: TSESTree.CatchClause): boolean {
  const binding = handler.param && !unit.file.builtin ? unit.names.bindingOf(handler.param) : undefined;
  return binding !== undefined && unit.names.usesOf(binding).some((use) => isReport(unit, use));
}

function isReport(unit: Unit, use: Node): boolean {
  const statement = closest(use, ({ type }) => type.endsWith("Statement"));
  const call = statement?.type === "ExpressionStatement" ? sourceOf(statement.expression) : undefined;
  if (!isCall(call) || isFunction(unit.names.callableOf(call.callee))) return false;
  if (unit.imports.spellingsOf(call, "send").length > 0) return false;
  const [failure] = unit.imports.spellingsOf(call, "fail");
  // `logger.error` is spelt like a controller's `error`, but nothing is sent on a logger.
  return !failure || !unit.nodes.some((node) => operatesOn(unit, node, failure.channel));
}

function operatesOn({ imports, names }: Unit, node: Node, receiver: Node | undefined): boolean {
  const operations = isCall(node) ? imports.spellingsOf(node, "send", "close") : [];
  return operations.some(({ channel }) => names.areSame(channel, receiver));
}
