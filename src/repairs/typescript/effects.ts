/** What code reads and writes. The analysis sees little but channels, so a repair that moves code asks here first. */
import {
  breakTargetOf,
  is,
  isCall,
  isExit,
  isLoop,
  isPause,
  isWithin,
  lastNameOf,
  lineage,
  localLineage,
  ownerOf,
  precedes,
  withoutCasts,
} from "../../typescript/source/syntax.js";
import { descendantsOf, isFunction, type Node, receiverOf } from "../../typescript/source/tree.js";
import type { Channel } from "./channel.js";
import type { Identity, Source } from "./editing/source.js";

/** Whether it makes no difference when, or how often, an expression is evaluated. */
export function isPure(source: Source, node: Node): boolean {
  const isPureCall = (call: Node): boolean => isCall(call) && PURE_GLOBALS.test(source.text(call.callee));
  return source.ownedBy(node).every((inner) => !isEffect(inner) || isPureCall(inner));
}

const PURE_GLOBALS = /^(?:String|Number|Boolean|Date\.now|JSON\.stringify|Math\.\w+)$/;

function isEffect(node: Node): boolean {
  return (
    is(
      node,
      "CallExpression",
      "NewExpression",
      "TaggedTemplateExpression",
      "UpdateExpression",
      "AssignmentExpression",
    ) ||
    isPause(node) ||
    (is(node, "UnaryExpression") && node.operator === "delete")
  );
}

/** The variable that an expression starts from, or the field of `this`: `rows` for `rows[0].count`. */
function rootOf(source: Source, node: Node): Identity | undefined {
  const bare = withoutCasts(node);
  if (is(bare, "MemberExpression") && !is(bare.object, "ThisExpression")) return rootOf(source, bare.object);
  return is(bare, "Identifier", "MemberExpression") ? source.identityOf(bare) : undefined;
}

/** The variables and fields of `this` that some code names, nested functions included. */
export function readsIn(source: Source, code: readonly Node[]): Set<Identity> {
  const nodes = code.flatMap((each) => descendantsOf(each));
  const isName = (node: Node): boolean =>
    is(node, "MemberExpression") ? is(node.object, "ThisExpression") : is(node, "Identifier") && source.isRead(node);
  return new Set(nodes.filter(isName).flatMap((node) => rootOf(source, node) ?? []));
}

/** What it assigns to, in whole or in part. */
export function assignedIn(source: Source, code: readonly Node[]): Set<Identity> {
  const targets = code
    .flatMap((each) => descendantsOf(each))
    .flatMap((node): Node[] => {
      if (is(node, "UpdateExpression")) return [node.argument];
      if (!is(node, "AssignmentExpression")) return [];
      return is(node.left, "ArrayPattern", "ObjectPattern") ? descendantsOf(node.left) : [node.left];
    });
  return new Set(targets.flatMap((target) => rootOf(source, target) ?? []));
}

/** Methods of strings and arrays that leave their receiver as it is. */
const READING_METHODS =
  /^(?:to[A-Z]\w*|at|concat|encode|entries|filter|get|has|includes|join|keys|map|slice|split|trim|values)$/;

/** What it assigns to, and what it calls a method of that may change it. Operations on the channel do not count. */
export function writesIn(channel: Channel, code: readonly Node[]): Set<Identity> {
  const { source } = channel;
  const receivers = code
    .flatMap((each) => descendantsOf(each))
    .filter(isCall)
    .filter((call) => !READING_METHODS.test(lastNameOf(call.callee) ?? ""))
    .filter((call) => !channel.isHandle(channel.useAt(call)?.handle))
    .flatMap((call) => receiverOf(call) ?? [])
    .filter((receiver) => !channel.isHandle(receiver));
  return new Set([...assignedIn(source, code), ...receivers.flatMap((receiver) => rootOf(source, receiver) ?? [])]);
}

/** The code, with the file's functions that it names, directly or not. */
export function withCallees(source: Source, code: readonly Node[]): Node[] {
  const all = new Set(code);
  for (const each of all) {
    for (const { callee } of descendantsOf(each).filter(isCall)) {
      const fn = source.functionOf(callee);
      if (fn && ![...all].some((outer) => isWithin(fn, outer))) all.add(fn);
    }
  }
  return [...all];
}

export function intersects<Item>(some: ReadonlySet<Item>, others: ReadonlySet<Item>): boolean {
  return [...some].some((item) => others.has(item));
}

/** Whether two pieces of code give the same results in either order, as far as their variables tell. */
export function areIndependent(channel: Channel, one: readonly Node[], other: readonly Node[]): boolean {
  const { source } = channel;
  const [first, second] = [withCallees(source, one), withCallees(source, other)];
  const disturbs = (writer: readonly Node[], reader: readonly Node[]): boolean => {
    const declared = writer.flatMap((step) =>
      is(step, "VariableDeclaration") ? source.code.getDeclaredVariables(step) : [],
    );
    const isLocal = (identity: Identity): boolean =>
      typeof identity !== "string" &&
      identity.identifiers.every((id) => writer.some((fn) => isFunction(fn) && isWithin(id, fn)));
    const written = [...writesIn(channel, writer), ...declared].filter((identity) => !isLocal(identity));
    return intersects(new Set(written), new Set([...readsIn(source, reader), ...assignedIn(source, reader)]));
  };
  return !disturbs(first, second) && !disturbs(second, first);
}

/** Whether control can leave a step other than by its end or by an error that it does not throw itself. */
export function mayJumpOut(source: Source, step: Node): boolean {
  return source.ownedBy(step).some((node) => {
    if (!is(node, "BreakStatement", "ContinueStatement")) return isExit(node);
    const target = is(node, "BreakStatement") ? breakTargetOf(node) : localLineage(node).find(isLoop);
    return node.label !== null || !target || !isWithin(target, step);
  });
}

/** Whether an expression runs exactly once in its step, with no other effect before it. */
export function runsFirst(source: Source, expression: Node, step: Node): boolean {
  const isConditional = lineage(expression).some((node) => {
    const { parent } = node;
    if (node === step || !isWithin(node, step)) return false;
    return is(parent, "LogicalExpression")
      ? parent.right === node
      : is(parent, "ConditionalExpression") && parent.test !== node;
  });
  return !isConditional && !source.ownedBy(step).some((node) => isEffect(node) && precedes(node, expression));
}

/**
 * Whether the compiler may have narrowed something that the steps use, by a test above them. Inside a new closure it
 * forgets that, for a property and for a variable that is assigned later.
 */
export function reliesOnNarrowing(source: Source, steps: readonly Node[]): boolean {
  const [first] = steps;
  if (!first || !source.isTypeScript) return false;
  const earlier = source
    .ownedBy(ownerOf(first)?.body ?? source.code.ast)
    .filter((node) => node.range[0] < first.range[0]);
  const tests = earlier.flatMap((node): Node[] => {
    if (is(node, "IfStatement", "WhileStatement", "ConditionalExpression")) return [node.test];
    if (is(node, "SwitchStatement")) return [node.discriminant];
    if (is(node, "AssignmentExpression")) return [node.left];
    return isCall(node) && is(node.parent, "ExpressionStatement") && /^assert|^invariant/.test(source.text(node.callee))
      ? node.arguments
      : [];
  });
  const isForgotten = (node: Node): boolean => {
    if (!is(node, "Identifier"))
      return (
        is(node, "MemberExpression") &&
        !(isCall(node.parent) && node.parent.callee === node) &&
        lastNameOf(node) !== "length"
      );
    const variable = source.variable(node.name, node);
    const writes = variable?.references.filter((reference) => reference.isWrite() && !reference.init) ?? [];
    const isOuter = variable?.identifiers.some((id) => ownerOf(id) !== ownerOf(first)) ?? false;
    return writes.some(
      ({ identifier }) => isOuter || !precedes(identifier, first) || ownerOf(identifier) !== ownerOf(first),
    );
  };
  const narrowed = new Set(
    tests
      .flatMap((test) => descendantsOf(test))
      .filter(isForgotten)
      .map((node) => source.text(node)),
  );
  return steps
    .flatMap((step) => descendantsOf(step))
    .some((node) => is(node, "Identifier", "MemberExpression") && narrowed.has(source.text(node)));
}
