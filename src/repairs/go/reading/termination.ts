/** Whether a call comes to an end. A server or a ticker's loop does not, and never blocks in a way that a run shows. */
import type { CallExpr, Node } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import { importedCallee, isPureCall } from "./effects.js";
import { isBounded, isEndless, type Loop, mayLeave } from "./loops.js";
import { calleeOf, channelOf } from "./operations.js";
import { libraryTypeOf, referenceOf } from "./reference.js";

/** `whenTold` is for a loop that ends once a channel or a context says so. */
export type Ending = "surely" | "whenTold" | "perhaps" | "never";

/** Calls of the standard library that wait for nothing but a clock or a disk. */
const FINITE_CALLS =
  /^(?:fmt\.(?:F|S)?[Pp]rint\w*|log\.Print\w*|time\.\w+|os\.(?:\w+File|Remove\w*|Mkdir\w*)|(?:sort|slices|maps|bytes)\.\w+)$/;

/** Blocking on a channel, a lock or a wait group is for the analysis to find. */
export function endingOf(call: Cursor<CallExpr>, seen = new Set<Node>()): Ending {
  const { node, scope } = call;
  const method = node.fun.type === "SelectorExpr" ? libraryTypeOf(referenceOf(call, node.fun.x)) : undefined;
  if (isPureCall(call) || scope.builtinOf(node.fun) || method || FINITE_CALLS.test(importedCallee(call) ?? ""))
    return "surely";
  const callee = calleeOf(call);
  if (!callee) return "perhaps";
  if (seen.has(callee.node)) return "surely";
  seen.add(callee.node);
  const endings = [
    ...callee.findOwn("ForStmt", "RangeStmt").map(endingOfLoop),
    ...callee.findOwn("CallExpr").flatMap((inner) => (inner.parent?.as("GoStmt") ? [] : [endingOf(inner, seen)])),
  ];
  return (["never", "perhaps", "whenTold"] as const).find((worst) => endings.includes(worst)) ?? "surely";
}

function endingOfLoop(loop: Loop): Ending {
  if (isBounded(loop)) return "surely";
  if (isEndless(loop)) return "never";
  const range = loop.as("RangeStmt");
  if (range) {
    // Only a channel that the package makes can be one that it closes. A ticker's never is.
    const channel = channelOf(range);
    const isClock = !channel || libraryTypeOf({ ...channel, fields: channel.fields.slice(0, -1) }) === "time.Ticker";
    if (!isClock) return "whenTold";
    return mayLeave(loop) ? "perhaps" : "never";
  }
  const exits = loop.findOwn("ReturnStmt", "BranchStmt");
  return exits.length > 0 && exits.every((exit) => exit.around("CommClause")?.node.comm) ? "whenTold" : "perhaps";
}
