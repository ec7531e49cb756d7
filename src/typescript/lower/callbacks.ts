import type { TSESTree } from "@typescript-eslint/utils";
import type { Expression } from "../../model/expression.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { calleeName, isCall, isFunction, nameOf, type Node, ownNodesOf, unwrap, wrapped } from "../source/tree.js";
import { constant, either, hasKind, hold, list } from "./build.js";
import { isErrorFirst, mentionsEnding, subscribedEvent } from "./conventions.js";
import { lowerExpression, lowerItems } from "./expressions.js";
import { callRuntime } from "./runtime.js";
import type { Context } from "./unit.js";

/**
 * A function handed to unseen code escapes, and nothing more is claimed about it. These kinds of call say more: when
 * they will call back, and how often.
 */
export function lowerCallbackCall(
  context: Context,
  node: TSESTree.CallExpression,
  target: Expression,
  lowerPlain: (target: Expression) => Expression,
): Expression | undefined {
  const lowerUnseen = subscription(context, node) ?? errorFirstCallback(context, node) ?? handlerOptions(context, node);
  if (!lowerUnseen || node.arguments.some(nestsCalls)) return undefined;
  const site = context.unit.siteOf(node);
  return hold(target, (held) => either(site, hasKind(held, "unknown"), lowerUnseen(held), lowerPlain(held)));
}

type Lowering = ((target: Expression) => Expression) | undefined;

/** `feed.subscribe(listener)`, `watch(path, listener)`, `stream.onAbort(listener)`. */
function subscription(context: Context, node: TSESTree.CallExpression): Lowering {
  const event = subscribedEvent(calleeName(node) ?? "");
  if (event === undefined) return undefined;
  const site = context.unit.siteOf(node);
  return (target) =>
    callRuntime(site, "events", "subscribe", target, constant(event), lowerItems(context, node.arguments));
}

/** `readFile(path, (error, data) => ...)`. */
function errorFirstCallback(context: Context, node: TSESTree.CallExpression): Lowering {
  const last = node.arguments.at(-1);
  const callback = last && context.unit.names.callableOf(last);
  if (!last || !isFunction(callback) || !isErrorFirst(callback) || callback.params.length < 2) return undefined;
  const site = context.unit.siteOf(node);
  return () => {
    const others = lowerItems(context, node.arguments.slice(0, -1));
    return callRuntime(
      site,
      "outside",
      "callBack",
      others,
      lowerExpression(context, last),
      constant(mentionsEnding(callback)),
    );
  };
}

/** `generate({ onToken() {...}, onError() {...} })`, when nothing else can tell the caller that the work has ended. */
function handlerOptions(context: Context, node: TSESTree.CallExpression): Lowering {
  const last = node.arguments.at(-1);
  const options = last && unwrap(last);
  if (options?.type !== "ObjectExpression" || wrapped(node).parent?.type !== "ExpressionStatement") return undefined;
  const parts = options.properties.map((property) => {
    const name = property.type === "Property" ? (nameOf(property) ?? "") : "";
    return { event: NAME_HINTS.listener.test(name) ? subscribedEvent(name) : undefined, property };
  });
  if (parts.every(({ event }) => event === undefined)) return undefined;
  return () => {
    const entries = parts.map(({ event, property }) => {
      const value = lowerExpression(context, property.type === "Property" ? property.value : property.argument);
      return list([constant(event), value]);
    });
    const others = lowerItems(context, node.arguments.slice(0, -1));
    return callRuntime(context.unit.siteOf(node), "events", "subscribeEach", others, list(entries));
  };
}

/** The arguments are lowered once for each way that the call may go, which would double again with each level. */
function nestsCalls(argument: Node): boolean {
  const callsIn = (code: Node): Node[] => (isFunction(code) ? [] : ownNodesOf(code).filter(isCall));
  return callsIn(argument).some((call) => callsIn(call).length > 1);
}
