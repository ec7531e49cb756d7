import type { TSESTree } from "@typescript-eslint/utils";
import type { Call, Expression } from "../../model/expression.js";
import { originOf } from "../source/origins.js";
import {
  type CallNode,
  calleeName,
  closest,
  isClass,
  isFunction,
  nameOf,
  type Node,
  outcomeOf,
  unwrap,
  wrapped,
} from "../source/tree.js";
import {
  and,
  call,
  constant,
  evaluate,
  field,
  hasKind,
  hold,
  isAbsent,
  PRESENT,
  sequence,
  UNDEFINED,
  UNKNOWN,
  when,
} from "./build.js";
import { lowerCallbackCall } from "./callbacks.js";
import { lowerSuperCall } from "./classes.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import { mayStopSource, sharesSignal, stopKindOf } from "./conventions.js";
import { lowerExpression, lowerItems, lowerLink } from "./expressions.js";
import { importedValue } from "./imported.js";
import { INTRINSICS_MODULE, lowerIntrinsic } from "./intrinsics.js";
import { fixedMember, guardLink, lowerObjectOf, readKey } from "./members.js";
import { makesQueue } from "./queues.js";
import { TESTED_ARGUMENT } from "./row-source.js";
import { callRuntime, fallbackFor } from "./runtime.js";
import { callSiteOf } from "./sites.js";
import type { Context, Unit } from "./unit.js";
import { isTestedSend } from "./usage.js";

/** Globals whose functions only compute or print: their arguments do not escape. */
const INERT_GLOBALS = /^(?:console|Math|JSON|Date|String|Number|Boolean|Symbol|performance|parse(?:Int|Float))$/;
/** Of those, the ones that give a new result for the same arguments. */
const CHANGING = /^(?:console|Date|Symbol|performance|Math\.random)/;

export function lowerCall(context: Context, node: TSESTree.CallExpression): Expression {
  const callee = unwrap(node.callee);
  if (callee.type === "Super") return lowerSuperCall(context, node);
  if (callee.type === "MemberExpression" && callee.object.type === "Super") {
    return lowerSuperCall(context, node, nameOf(callee) ?? "");
  }
  const special = lowerSpecialCall(context, node);
  if (special) return special;
  if (callee.type !== "MemberExpression") {
    const value = guardLink(context, node, lowerLink(context, node.callee));
    if (value.kind === "function") return callWith(context, node, value);
    return maybeUnseen(context, node, value, (held) => callWith(context, node, held));
  }
  const fixed = fixedMember(context, callee);
  if (fixed) return callWith(context, node, fixed, UNKNOWN);
  return lowerMethodCall(context, node, callee);
}

/** The intrinsics in the runtime; in a user's file, the globals that need no model. */
function lowerSpecialCall(context: Context, node: TSESTree.CallExpression): Expression | undefined {
  const { unit } = context;
  const origin = originOf(unit.names, node.callee);
  const [first = ""] = origin?.path ?? [];
  const site = unit.siteOf(node);
  const operands = (): Expression[] => node.arguments.map((argument) => lowerExpression(context, argument));
  if (unit.file.builtin)
    return origin?.module === INTRINSICS_MODULE ? lowerIntrinsic(first, site, operands()) : undefined;
  if (origin && NAME_HINTS.abortTest.test(origin.path.at(-1) ?? "")) {
    return callRuntime(site, "outside", "isAbortError", ...operands());
  }
  if (!origin || origin.module !== undefined) return undefined;
  const name = origin.path.join(".");
  if (name === "process.exit") return sequence([{ kind: "halt" }], UNDEFINED);
  if (!INERT_GLOBALS.test(first)) return undefined;
  const result: Expression = { kind: "opaque", operands: operands(), ...(!CHANGING.test(name) && { pure: name }) };
  if (name !== "JSON.parse" || !isCaught(node)) return result;
  return sequence([when(site, { kind: "choice" }, [{ kind: "throw", site, value: PRESENT }])], result);
}

function isCaught(node: Node): boolean {
  const guarded = closest(node, (outer) => isFunction(outer) || outer.parent?.type === "TryStatement");
  return (
    guarded?.parent?.type === "TryStatement" && guarded.parent.block === guarded && guarded.parent.handler !== null
  );
}

function lowerMethodCall(
  context: Context,
  node: TSESTree.CallExpression,
  callee: TSESTree.MemberExpression,
): Expression {
  const { unit } = context;
  const written = nameOf(callee);
  const receiver = lowerObjectOf(context, callee);
  if (written === undefined) {
    return hold(receiver, (self) => {
      const method = readKey(context, unit.siteOf(callee), self, callee.property);
      return callWith(context, node, guardLink(context, node, method), self);
    });
  }
  const name = unit.fieldName(written);
  if (unit.file.builtin) {
    // `value.$name?.()` asks whether a value of any kind is an object of the runtime with that method.
    const otherwise = node.optional && written !== name ? fallbackFor("ignore") : undefined;
    if (otherwise ?? !node.optional) return callWith(context, node, { kind: "method", name, otherwise }, receiver);
  }
  const lacksMethod = (self: Expression): Expression => and(hasKind(self, "object"), isAbsent(field(self, name)));
  const method = { kind: "method", name, otherwise: unit.file.builtin ? undefined : fallbackFor(name) } as const;
  const self = guardLink(context, node, receiver, lacksMethod);
  if (method.otherwise) return callWith(context, node, method, self);
  return maybeUnseen(context, node, self, (held) => callWith(context, node, method, held));
}

/** When the callee or receiver turns out to be unknown, the look of the call says what it does to the outside world. */
function maybeUnseen(
  context: Context,
  node: TSESTree.CallExpression,
  target: Expression,
  lowerPlain: (target: Expression) => Expression,
): Expression {
  const { unit } = context;
  if (unit.file.builtin) return lowerPlain(target);
  return lowerCallbackCall(context, node, target, lowerPlain) ?? lowerPlain(noteCall(context, node, target));
}

function noteCall({ unit }: Context, node: TSESTree.CallExpression, target: Expression): Expression {
  if (!mayStopSource(unit, node) && NAME_HINTS.transmission.test(calleeName(node) ?? ""))
    return callRuntime(unit.siteOf(node), "events", "noteTransmission", target);
  if (!mayStopSource(unit, node)) return target;
  return callRuntime(unit.siteOf(node), "outside", "noteStop", target, constant(stopKindOf(node)));
}

export function lowerNew(context: Context, node: TSESTree.NewExpression): Expression {
  const { unit } = context;
  if (unit.passive.has(node)) return sequence([evaluate(callWith(context, node, UNKNOWN))], PRESENT);
  if (isParking(unit, node)) return callRuntime(unit.siteOf(node), "promises", "endless");
  const callee = lowerExpression(context, node.callee);
  const isSeen = importedValue(unit, node.callee)?.kind === "function" || isClass(unit.names.callableOf(node.callee));
  if (unit.cancelProof.has(node)) {
    return callRuntime(unit.siteOf(node), "web-streams", "withHarmlessCancel", callWith(context, node, callee));
  }
  if (isSeen && makesQueue(unit, node))
    return callRuntime(callSiteOf(unit, node), "cursors", "asQueue", callWith(context, node, callee));
  if (isSeen) return callWith(context, node, callee);
  const made = NAME_HINTS.errorClass.test(calleeName(node) ?? "") ? UNDEFINED : callee;
  return sequence([evaluate(callWith(context, node, UNKNOWN, made))], PRESENT);
}

function isParking(unit: Unit, node: TSESTree.NewExpression): boolean {
  const [executor] = node.arguments;
  const isPromise = !unit.file.builtin && originOf(unit.names, node.callee)?.path.join(".") === "Promise";
  return isPromise && isFunction(executor) && executor.params.length === 0 && outcomeOf(node) !== wrapped(node);
}

/** A call with the node's own arguments and site. */
export function callWith(context: Context, node: CallNode, callee: Call["callee"], self?: Expression): Expression {
  const { unit } = context;
  const site = callSiteOf(unit, node);
  const items = lowerItems(context, node.arguments);
  if (items.kind !== "list") return { ...call(site, callee, [items], self), spread: true };
  if (unit.file.builtin) return call(site, callee, items.items, self);
  const given = [...items.items];
  if (isTestedSend(unit, node)) {
    while (given.length < TESTED_ARGUMENT) given.push(UNDEFINED);
    given.push(constant(true));
  }
  const notes =
    callee.kind !== "function" && sharesSignal(node) ? [callRuntime(site, "outside", "noteSignalShared")] : [];
  return sequence(notes.map(evaluate), call(site, callee, given, self));
}
