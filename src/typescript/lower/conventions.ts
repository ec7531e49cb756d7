import type { TSESTree } from "@typescript-eslint/utils";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { originOf } from "../source/origins.js";
import {
  type CallNode,
  calleeName,
  closest,
  descendantsOf,
  givenName,
  isCall,
  isFunction,
  type Node,
  unwrap,
} from "../source/tree.js";
import type { Unit } from "./unit.js";

// What the names in a call suggest about code that cannot be seen. They matter only when the callee is unknown.

/** A wait that takes time and cannot fail. */
export function isPause(call: CallNode): boolean {
  return NAME_HINTS.pause.test(calleeName(call) ?? "") && !sharesSignal(call);
}

/** How much of an unseen source's work a clean-up call ends. Absent when it only stops listening. */
export function stopKindOf(call: CallNode): "shutdown" | "interruption" | undefined {
  return (["shutdown", "interruption"] as const).find((kind) => NAME_HINTS[kind].test(calleeName(call) ?? ""));
}

/** Whether a call may be the clean-up that makes an outside source fall silent. */
export function mayStopSource(unit: Unit, call: TSESTree.CallExpression): boolean {
  const name = calleeName(call) ?? "";
  if (NAME_HINTS.harmless.test(name)) return false;
  if (NAME_HINTS.stop.test(name)) return true;
  const callee = unwrap(call.callee);
  const isLocalHandle = callee.type === "Identifier" && !originOf(unit.names, callee);
  if (isLocalHandle && call.arguments.length === 0) return true;
  return closest(call, (outer) => isFunction(outer) && NAME_HINTS.cleanUp.test(givenName(outer) ?? "")) !== undefined;
}

/** Whether the callee is given an abort signal, so that an abort makes its work fail. */
export function sharesSignal(call: CallNode): boolean {
  return call.arguments.some(
    (argument) =>
      !isFunction(argument) &&
      descendantsOf(argument, (node) => !isFunction(node) && !isCall(node)).some(
        (node) => node.type === "Identifier" && NAME_HINTS.signal.test(node.name),
      ),
  );
}

/** The event that a call such as `subscribe(listener)` or `onError(listener)` listens for. */
export function subscribedEvent(name: string): string | undefined {
  if (NAME_HINTS.subscription.test(name)) return "data";
  return NAME_HINTS.listener.exec(name)?.groups?.event?.toLowerCase();
}

/** Node's convention: called once, with an error or with a result. */
export function isErrorFirst(callback: Node | undefined): boolean {
  const first = isFunction(callback) ? callback.params[0] : undefined;
  return first?.type === "Identifier" && NAME_HINTS.errorParameter.test(first.name);
}

/** Whether some call in the code looks like it ends a stream or settles a promise. */
export function mentionsEnding(code: Node): boolean {
  return descendantsOf(code).some((node) => isCall(node) && NAME_HINTS.ending.test(calleeName(node) ?? ""));
}

export function isTestFile(unit: Unit, calls: readonly CallNode[]): boolean {
  const declaresTest = (call: CallNode): boolean =>
    NAME_HINTS.testFunction.test(originOf(unit.names, call.callee)?.path[0] ?? calleeName(call) ?? "") &&
    isFunction(call.arguments[1]);
  return NAME_HINTS.testFile.test(unit.file.path) || calls.some(declaresTest);
}
