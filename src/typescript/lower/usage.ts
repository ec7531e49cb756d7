import type { Site } from "../../model/place.js";
import { NAME_HINTS } from "../libraries/name-hints.js";
import {
  type CallNode,
  closest,
  encloses,
  isCall,
  isFunction,
  isLoop,
  memberOf,
  nameOf,
  type Node,
  outcomeOf,
  ownNodesOf,
  wrapped,
} from "../source/tree.js";
import type { Unit } from "./unit.js";

/** How the code around a receive treats the end of the channel. */
export function receiveUsage(unit: Unit, call: CallNode): Pick<Site, "unchecked" | "draining"> {
  const outcome = outcomeOf(call);
  // Without an `await` or a `yield`, what becomes of the value is out of sight.
  if (outcome === wrapped(call)) return {};
  const givesResult = unit.imports.spellingsOf(call, "next").length > 0;
  const [bare] = unit.imports.spellingsOf(call, "receive");
  if (!givesResult && !bare) return {};
  const isSilent = givesResult || (bare?.library.lateReceive !== "throws" && bare?.library.lateReceive !== "stops");
  const values = givesResult ? partsOf(unit, outcome, "value") : usesOf(unit, outcome);
  const tests = [...(givesResult ? partsOf(unit, outcome, "done") : []), ...values.filter(isTested)];
  const isPassedOn = givesResult && usesOf(unit, outcome).some((use) => !memberOf(use) && !patternOf(use));
  const loop = closest(call, (outer) => isLoop(outer) || isFunction(outer));
  const repeats = loop !== undefined && isLoop(loop);
  return {
    unchecked: isSilent && tests.length === 0 && !isPassedOn && values.some(isData),
    draining: repeats && (isSilent ? tests.some((test) => encloses(loop, test)) : isEndless(loop)),
  };
}

/** Whether the caller learns from a send's result that the channel has closed. */
export function isTestedSend(unit: Unit, call: CallNode): boolean {
  const sends = unit.imports.spellingsOf(call, "send", "trySend").filter(({ library }) => library.lateSend === "lost");
  const outcome = outcomeOf(call);
  return sends.length > 0 && (usesOf(unit, outcome).some(isTested) || partsOf(unit, outcome, "done").length > 0);
}

function isEndless(loop: Node): boolean {
  const test = "test" in loop ? loop.test : loop;
  return !test || (test.type === "Literal" && Boolean(test.value));
}

/** The expression itself or, when it is stored in a variable, the reads of that variable. */
export function usesOf(unit: Unit, value: Node): readonly Node[] {
  const outer = wrapped(value);
  const { parent } = outer;
  if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier") return readsOf(unit, parent.id);
  if (parent?.type !== "AssignmentExpression" || parent.left.type !== "Identifier" || parent.right !== outer)
    return [outer];
  return [parent, ...readsOf(unit, parent.left)];
}

function readsOf(unit: Unit, name: Node): Node[] {
  const binding = unit.names.bindingOf(name);
  const isWritten = (use: Node): boolean =>
    (use.parent?.type === "AssignmentExpression" && use.parent.left === use) ||
    use.parent?.parent?.type === "ObjectPattern";
  return binding ? unit.names.usesOf(binding).filter((use) => !isWritten(use)) : [];
}

function patternOf(value: Node): Node | undefined {
  const { parent } = wrapped(value);
  const target =
    parent?.type === "VariableDeclarator"
      ? parent.id
      : parent?.type === "AssignmentExpression"
        ? parent.left
        : undefined;
  return target?.type === "ObjectPattern" ? target : undefined;
}

/** The reads of one property of a value, through a member or through destructuring. */
export function partsOf(unit: Unit, value: Node, name: string): Node[] {
  return usesOf(unit, value).flatMap((use) => {
    const member = memberOf(use);
    if (member) return nameOf(member) === name ? usesOf(unit, member) : [];
    const pattern = patternOf(use);
    const properties = pattern?.type === "ObjectPattern" ? pattern.properties : [];
    return properties.flatMap((property) =>
      property.type === "Property" && nameOf(property) === name ? readsOf(unit, property.value) : [],
    );
  });
}

function isTested(use: Node): boolean {
  const outer = wrapped(use);
  const { parent } = outer;
  switch (parent?.type) {
    case "BinaryExpression":
      return /^[=!]=|^instanceof$/.test(parent.operator);
    case "UnaryExpression":
    case "LogicalExpression":
    case "SwitchStatement":
      return true;
    case "MemberExpression":
      return parent.optional;
    default:
      return parent !== undefined && "test" in parent && parent.test === outer;
  }
}

/** A value that is thrown away, returned or handed to an assertion is not used as data here. */
function isData(use: Node): boolean {
  const { parent } = wrapped(use);
  if (isCall(parent)) return !isAssertion(parent);
  return !/^(?:ExpressionStatement|ReturnStatement|ArrowFunctionExpression)$/.test(parent?.type ?? "");
}

function isAssertion(call: CallNode): boolean {
  return ownNodesOf(call.callee).some((node) => node.type === "Identifier" && NAME_HINTS.assertion.test(node.name));
}
