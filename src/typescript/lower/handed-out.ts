// What unseen code can do with a function that works on a stream. `runtime/js/callbacks.js` acts it out.
import type { Expression } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import type { Statement } from "../../model/statement.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import type { Binding } from "../source/names.js";
import {
  type CallNode,
  calleeName,
  callOf,
  closest,
  descendantsOf,
  encloses,
  type FunctionNode,
  givenName,
  isCall,
  isFunction,
  isLoop,
  memberOf,
  nameOf,
  type Node,
  outcomeOf,
  wrapped,
} from "../source/tree.js";
import { assign, closure, evaluate, escape, lazyRoutine, list, read, temporary, UNKNOWN, when } from "./build.js";
import { GLUE_SITE } from "./glue.js";
import { callsFrom } from "./reach.js";
import { callRuntime } from "./runtime.js";
import type { Unit } from "./unit.js";
import { usesOf } from "./usage.js";
import { isTopLevel, variableOf } from "./variables.js";

/** The hooks of a stream that run for each chunk. What a callback of theirs throws comes out in them. */
const STEP_HOOKS = new Set(["pull", "transform", "flush"]);
const REACTIONS = new Set(["then", "catch", "finally"]);

/** The `onEscape` of a function's routine. Absent when the function's captures simply escape with it. */
export function escapeHookOf(unit: Unit, node: FunctionNode, plain: () => Routine): Routine | undefined {
  if (unit.file.builtin || node.generator || node.parent.type === "MethodDefinition") return undefined;
  if (!unit.imports.libraries.some(({ global }) => global) || !worksOnStream(unit, node)) return undefined;
  const calls = callsGiven(unit, node);
  const isKept =
    !calls.some((call) => isAwaited(call) || isFedLater(unit, call) || isInLoop(call)) && !isInStepHook(node);
  const self = temporary();
  const head = { place: GLUE_SITE, nested: true, self, parameters: [] };
  return lazyRoutine(head, () => {
    const whole = closure(plain());
    const usual = isKept ? evaluate(callRuntime(GLUE_SITE, "callbacks", "keep", read(self), whole)) : escape(whole);
    const lent = calls.every(isAwaited) ? lending(unit, node) : undefined;
    if (!lent) return [usual];
    if (calls.length === 0) return [when(GLUE_SITE, callRuntime(GLUE_SITE, "callbacks", "isLending"), [lent], [usual])];
    return [isClosedAfter(unit, node) ? lent : usual];
  });
}

/** Whether it, or a function of the file that it calls, makes a web stream or uses a controller. */
export function worksOnStream(unit: Unit, node: FunctionNode): boolean {
  return callsFrom(unit, node).some((call) =>
    unit.imports
      .spellingsOf(call, "make", "send", "close")
      .some(({ library }) => library.global && !library.producerEnd),
  );
}

/** The calls that take the function as an argument, or in an object that is one. */
function callsGiven(unit: Unit, node: FunctionNode): CallNode[] {
  const holder = unit.names.holderOf(node);
  return (holder ? unit.names.usesOf(holder) : [node]).flatMap(function givenTo(use): CallNode[] {
    const outer = wrapped(use);
    const { parent } = outer;
    if (parent?.type === "Property") return usesOf(unit, parent.parent).flatMap(givenTo);
    return isCall(parent) && parent.callee !== outer ? [parent] : [];
  });
}

function isAwaited(call: CallNode): boolean {
  const member = memberOf(call);
  return outcomeOf(call) !== wrapped(call) || (member !== undefined && REACTIONS.has(nameOf(member) ?? ""));
}

/** As in `parser = createParser(callback)` and `parser.feed(text)`: the function runs inside those later calls. */
function isFedLater(unit: Unit, call: CallNode): boolean {
  return usesOf(unit, call).some((use) => {
    const member = memberOf(use);
    const later = member && callOf(member);
    return (
      later !== undefined && !REACTIONS.has(calleeName(later) ?? "") && !NAME_HINTS.stop.test(calleeName(later) ?? "")
    );
  });
}

/** A function that is given anew for each item serves that item. */
function isInLoop(call: CallNode): boolean {
  const outer = closest(call, (each) => isFunction(each) || isLoop(each));
  return outer !== undefined && isLoop(outer);
}

function isInStepHook(node: FunctionNode): boolean {
  const isHook = (each: Node): boolean => isFunction(each) && STEP_HOOKS.has(givenName(each) ?? "");
  return isHook(node) || closest(node, isHook) !== undefined;
}

/** A stream that the code around the function never closes is meant to be endless. */
function isClosedAfter(unit: Unit, node: FunctionNode): boolean {
  const owner = closest(node, isFunction) ?? unit.program;
  return descendantsOf(owner).some(
    (each) => isCall(each) && !encloses(node, each) && unit.imports.spellingsOf(each, "close").length > 0,
  );
}

/** Lets all that the function captures escape, but for the controllers that it only sends on. */
function lending(unit: Unit, node: FunctionNode): Statement | undefined {
  const nodes = descendantsOf(node);
  if (nodes.some(({ type }) => type === "ThisExpression")) return undefined;
  const captured = new Map<Binding, Node[]>();
  for (const each of nodes) {
    const binding = each.type === "Identifier" ? unit.names.bindingOf(each) : undefined;
    if (binding && !isTopLevel(binding) && !encloses(node, binding.scope.block))
      captured.set(binding, [...(captured.get(binding) ?? []), each]);
  }
  const controllers: Expression[] = [];
  const body: Statement[] = [];
  for (const [binding, uses] of captured) {
    const variable = read(variableOf(unit, binding));
    const isWritten = binding.references.some((each) => each.isWrite() && encloses(node, each.identifier));
    if (uses.every((use) => onlySends(unit, use))) controllers.push(variable);
    else body.push(isWritten ? assign(variable, UNKNOWN) : evaluate(variable));
  }
  const others = closure({ place: GLUE_SITE, nested: true, parameters: [], body });
  return evaluate(callRuntime(GLUE_SITE, "callbacks", "lend", list(controllers), others));
}

function onlySends(unit: Unit, use: Node): boolean {
  const member = memberOf(use);
  const call = member && callOf(member);
  return call
    ? unit.imports.spellingsOf(call, "send").length > 0
    : member !== undefined && nameOf(member) === "desiredSize";
}
