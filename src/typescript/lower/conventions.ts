import type { TSESTree } from "@typescript-eslint/utils";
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

const PAUSING = /^(?:sleep|delay|pause|wait|tick|nextTick|setTimeout|setImmediate)(?:Ms|For|Async)?$/i;
const STOPPING =
  /^(?:private )?(?:un[a-z]|off|remove|stop|close|destroy|abort|cancel|dis(?:pose|connect)|kill|end|terminate|clean|clear|release|pause|quit|teardown|detach|deregister|shutdown|leave|return)/i;
const CLEANING_UP = /cancel|clean|dispose|teardown|stop|unsubscribe/i;
const HARMLESS = /^(?:log|debug|info|warn|error|trace|encode|decode|releaseLock)$/;
const ENDING = /^(?:close|end|error|abort|destroy|stop|fail|shutdown|resolve|reject|finish|done|complete)/;

/** A wait that takes time and cannot fail. */
export function isPause(call: CallNode): boolean {
  return PAUSING.test(calleeName(call) ?? "") && !sharesSignal(call);
}

/** As in `isAbortError(error)` and `error instanceof CancelledError`. */
export function namesAbort(name: string): boolean {
  return /(?:Abort|Cancel)\w*Error$|^isCancel$/.test(name);
}

export function isSurelyAsync(name: string | undefined): boolean {
  return name === "fetch" || name === "json" || name === "text";
}

/** Whether a call may be the clean-up that makes an outside source fall silent. */
export function mayStopSource(unit: Unit, call: TSESTree.CallExpression): boolean {
  const name = calleeName(call) ?? "";
  if (HARMLESS.test(name)) return false;
  if (STOPPING.test(name)) return true;
  const callee = unwrap(call.callee);
  const isLocalHandle = callee.type === "Identifier" && !originOf(unit.names, callee);
  if (isLocalHandle && call.arguments.length === 0) return true;
  return closest(call, (outer) => isFunction(outer) && CLEANING_UP.test(givenName(outer) ?? "")) !== undefined;
}

/** Whether the callee is given an abort signal, so that an abort makes its work fail. */
export function sharesSignal(call: CallNode): boolean {
  return call.arguments.some(
    (argument) =>
      !isFunction(argument) &&
      descendantsOf(argument, (node) => !isFunction(node) && !isCall(node)).some(
        (node) => node.type === "Identifier" && /signal$/i.test(node.name),
      ),
  );
}

/** The event that a call such as `subscribe(listener)` or `onError(listener)` listens for. */
export function subscribedEvent(name: string): string | undefined {
  if (/^(?:subscribe|watch|listen)(?:[A-Z]|$)|^add\w+Listener$/.test(name)) return "data";
  return /^on[A-Z]/.test(name) ? name.slice(2).toLowerCase() : undefined;
}

/** Node's convention: called once, with an error or with a result. */
export function isErrorFirst(callback: Node | undefined): boolean {
  const first = isFunction(callback) ? callback.params[0] : undefined;
  return first?.type === "Identifier" && /^err(?:or)?$/.test(first.name);
}

/** Whether some call in the code looks like it ends a stream or settles a promise. */
export function mentionsEnding(code: Node): boolean {
  return descendantsOf(code).some((node) => isCall(node) && ENDING.test(calleeName(node) ?? ""));
}

export function isTestFile(unit: Unit, calls: readonly CallNode[]): boolean {
  const declaresTest = (call: CallNode): boolean =>
    /^(?:describe|it|test)$/.test(originOf(unit.names, call.callee)?.path[0] ?? calleeName(call) ?? "") &&
    isFunction(call.arguments[1]);
  return /\.(?:test|spec)(?:-d)?\.\w+$/.test(unit.file.path) || calls.some(declaresTest);
}
