// What the expressions of an outline do, as far as the structural checks care.
import type { Expression } from "../../../model/expression.js";
import type { Statement } from "../../../model/statement.js";
import type { SpelledCall } from "../../libraries/imports.js";
import type { Library } from "../../libraries/library.js";
import { patternsOf } from "../../libraries/spelling.js";
import {
  type CallNode,
  isCall,
  nameOf,
  type Node,
  outcomeOf,
  ownNodesOf,
  isFunction,
  receiverOf,
  sourceOf,
  unwrap,
  wrapped,
} from "../../source/tree.js";
import { assign, call, constant, evaluate, field, list, primitive, read, temporary, UNKNOWN } from "../build.js";
import { callSiteOf } from "../sites.js";
import { contextOf, type Unit } from "../unit.js";
import { lowerThis, variableNamed } from "../variables.js";
import { operationOf } from "./channels.js";

/** Its sends can block, and the consumer's leaving does not release them. */
export function mayStrandSender(library: Library): boolean {
  const isBounded =
    library.capacity !== "unbounded" || patternsOf(library, "make").some((make) => make.arguments.includes("capacity"));
  return isBounded && library.onBreak === "stays-open";
}

/** A name, a member or a literal as the model spells it. Anything else is unknown. */
export function referenceTo(unit: Unit, expression: Node): Expression {
  const node = unwrap(expression);
  switch (node.type) {
    case "Identifier":
      return read(variableNamed(unit, node));
    case "ThisExpression":
      return lowerThis(contextOf(unit, node), node);
    case "Literal":
      return typeof node.value === "object" || typeof node.value === "bigint" ? UNKNOWN : constant(node.value);
    case "MemberExpression": {
      const [object, name] = [referenceTo(unit, node.object), nameOf(node)];
      return name === undefined
        ? { kind: "index", object, key: referenceTo(unit, node.property) }
        : field(object, name);
    }
    default:
      return UNKNOWN;
  }
}

/** What a condition looks at. Any member of a channel, such as `length`, may tell how full it is. */
export function conditionOf(unit: Unit, test: Node): Expression {
  const parts = ownNodesOf(test).flatMap((node): Expression[] => {
    if (node.type === "Identifier" && unit.names.bindingOf(node)) return [referenceTo(unit, node)];
    const object = node.type === "MemberExpression" ? referenceTo(unit, node.object) : UNKNOWN;
    return object === UNKNOWN ? [] : [primitive("length", object)];
  });
  return list(parts);
}

/** The calls, waits and assignments in some code, in the order in which they end, but for those that `isSkipped`. */
export function effectsOf(unit: Unit, code: Node, isSkipped: (node: Node) => boolean): Statement[] {
  const nodes = isFunction(code) ? [] : ownNodesOf(code).filter((node) => !isSkipped(node));
  return nodes
    .sort((a, b) => a.range[1] - b.range[1] || b.range[0] - a.range[0])
    .flatMap((node) => effectOf(unit, node) ?? []);
}

function effectOf(unit: Unit, node: Node): Statement | undefined {
  switch (node.type) {
    case "CallExpression":
    case "NewExpression":
      return effectOfCall(unit, node);
    case "AwaitExpression":
    case "YieldExpression":
    case "TaggedTemplateExpression":
      return { kind: "yield" };
    case "AssignmentExpression":
    case "UpdateExpression": {
      const target = referenceTo(unit, node.type === "UpdateExpression" ? node.argument : node.left);
      return target.kind === "variable" || target.kind === "field" ? assign(target, UNKNOWN) : evaluate(UNKNOWN);
    }
    default:
      return undefined;
  }
}

function effectOfCall(unit: Unit, node: CallNode): Statement {
  const site = callSiteOf(unit, node);
  const send = operationOf(unit, node, "send");
  if (send?.channel && blocksForGood(node, send))
    return { kind: "send", site, channel: referenceTo(unit, send.channel), value: UNKNOWN };
  const source = operationOf(unit, node, "receive", "next")?.channel;
  if (source) {
    const isKept = outcomeOf(node).parent?.type !== "ExpressionStatement";
    return { kind: "receive", site, channel: referenceTo(unit, source), ...(isKept && { value: temporary() }) };
  }
  const operands = [receiverOf(node) ?? node.callee, ...node.arguments];
  return evaluate(
    call(
      site,
      UNKNOWN,
      operands.map((operand) => referenceTo(unit, sourceOf(operand))),
    ),
  );
}

function blocksForGood(node: CallNode, { library, pattern }: SpelledCall): boolean {
  const takesSignal = node.arguments[pattern.arguments.indexOf("signal")] !== undefined;
  return mayStrandSender(library) && outcomeOf(node) !== wrapped(node) && !takesSignal;
}

/** Whether the code takes a value from the channel anywhere, so that the channel is more than a signal. */
export function carriesData(unit: Unit, code: Node, channel: Node): boolean {
  return ownNodesOf(code)
    .filter(isCall)
    .some((node) => {
      const isKept = outcomeOf(node).parent?.type !== "ExpressionStatement";
      return isKept && unit.names.areSame(operationOf(unit, node, "receive", "next")?.channel, channel);
    });
}
