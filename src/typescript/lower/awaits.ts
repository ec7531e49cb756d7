import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Statement } from "../../model/statement.js";
import { OPERATIONS } from "../libraries/library.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { calleeName, isFunction, nameOf, type Node, unwrap } from "../source/tree.js";
import { constant, field, hold, read, sequence, UNDEFINED, when } from "./build.js";
import { callWith } from "./calls.js";
import { isPause } from "./conventions.js";
import { lowerExpression } from "./expressions.js";
import { awaitedMethod } from "./glue.js";
import { exportFor } from "./imported.js";
import { fixedMember } from "./members.js";
import { callRuntime, runtimeMembers } from "./runtime.js";
import { callSiteOf } from "./sites.js";
import type { Context } from "./unit.js";
import { directValueOf } from "./variables.js";

/** The operation that an `await` or `yield` waits for is blamed on the call that asked for it. */
function siteOfWait({ unit }: Context, node: Node, argument: Node | null | undefined): Site {
  const operand = argument && unwrap(argument);
  return callSiteOf(unit, operand?.type === "CallExpression" ? operand : node);
}

export function lowerAwait(context: Context, node: TSESTree.AwaitExpression): Expression {
  const site = siteOfWait(context, node, node.argument);
  const operand = unwrap(node.argument);
  const direct =
    operand.type === "CallExpression" &&
    operand.parent.type !== "ChainExpression" &&
    lowerDirectCall(context, site, operand);
  if (direct) return direct;
  const waiter = operand.type === "CallExpression" && isPause(operand) ? "awaitPause" : "awaitValue";
  return callRuntime(site, "promises", waiter, lowerExpression(context, node.argument));
}

/** Runs an async callee in the task that awaits it: no promise, no new task, and what it does is the caller's doing. */
function lowerDirectCall(context: Context, site: Site, node: TSESTree.CallExpression): Expression | undefined {
  const { unit } = context;
  const source = exportFor(unit, node.callee) ?? { unit, node: node.callee };
  const callable = source.unit.names.callableOf(source.node);
  const body = isFunction(callable) ? directValueOf(source.unit, callable) : undefined;
  if (body) return callRuntime(site, "promises", "resume", callWith(context, node, body));

  const callee = unwrap(node.callee);
  if (callee.type !== "MemberExpression" || callee.object.type === "Super" || fixedMember(context, callee))
    return undefined;
  const name = nameOf(callee);
  if (name === undefined) return undefined;
  const isAsync =
    unit.asyncMethods.has(name) ||
    runtimeMembers("async").has(name) ||
    unit.imports.spellingsOf(node, ...OPERATIONS).some(({ pattern }) => pattern.keyword === "await");
  return isAsync ? callWith(context, node, awaitedMethod(name), lowerExpression(context, callee.object)) : undefined;
}

/** What an async function returns is awaited for it, but an unknown result is more often data than a promise. */
export function lowerResult(context: Context, node: Node): Expression {
  const value = lowerExpression(context, node);
  const result = unwrap(node);
  if (!context.owner?.async || result.type !== "CallExpression" || !NAME_HINTS.promise.test(calleeName(result) ?? ""))
    return value;
  return callRuntime(context.unit.siteOf(result), "promises", "promiseOf", value);
}

export function lowerYield(context: Context, node: TSESTree.YieldExpression): Expression {
  const site = siteOfWait(context, node, node.argument);
  const value = node.argument ? lowerExpression(context, node.argument) : UNDEFINED;
  const frame = context.frame ? read(context.frame) : UNDEFINED;
  const result = callRuntime(site, "generators", "suspend", frame, value, constant(node.delegate));
  return hold(result, (held) => sequence(stopIfTold(context, site), held));
}

/** Whoever drives a generator may make it return from a `yield`, which runs its `finally` blocks and no `catch`. */
export function stopIfTold({ frame }: Context, site: Site): Statement[] {
  return frame ? [when(site, field(read(frame), "isStopped"), [{ kind: "return", site }])] : [];
}
