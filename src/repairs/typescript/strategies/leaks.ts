import { parseSpelling } from "../../../typescript/libraries/index.js";
import {
  calls,
  followersOf,
  is,
  isCall,
  isLoop,
  isWithin,
  lastNameOf,
  lineage,
  type Node,
  ownerOf,
  receiverOf,
  repeats,
  topStepOf,
} from "../../../typescript/source/syntax.js";
import { descendantsOf, isFunction } from "../../../typescript/source/tree.js";
import type { Channel } from "../channel.js";
import { collectionKindOf } from "../declared-types.js";
import { block } from "../editing/layout.js";
import { assignedIn, intersects, readsIn } from "../effects.js";
import { type Candidates, type Fault, Proposal } from "../proposal.js";
import { pathOf } from "../tasks.js";

/** Gives the channel room for all that is sent on it, where the code says how much that is. */
export function* sizeBuffer(fault: Fault): Candidates {
  const { made, library, source } = fault.channel;
  if (!is(made, "NewExpression", "CallExpression") || !source.text(made).endsWith(")")) return;
  const makers = library.make.flatMap((spelling) => parseSpelling(spelling) ?? []);
  const maker = makers.find(({ path }) => path.at(-1) === lastNameOf(made.callee)) ?? makers[0];
  const size = countSends(fault);
  if (maker?.arguments[0] !== "capacity" || size === undefined) return;
  const proposal = new Proposal(fault);
  if (made.arguments[0]) proposal.replace(made.arguments[0], size);
  else proposal.insertAt(made.range[1] - 1, size);
  yield proposal.finish("sizeBuffer", { size });
}

/** An expression for the number of sends, such as `urls.length + 1`. Absent when a loop's length is not known. */
function countSends({ channel, finding }: Fault): string | undefined {
  const { source, made } = channel;
  if (!made) return undefined;
  const terms = new Map<string, string>();
  for (const sender of finding.channel.senders) {
    const path = [...pathOf(source, sender), source.at(sender.spawn) ?? []].flat();
    const loops = [...new Set(path.flatMap(lineage))].filter((outer) => repeats(outer) && !isWithin(made, outer));
    const factors = loops.map((repeat) => turnsOf(channel, repeat, path));
    if (factors.includes(undefined) || path.some((node) => mayRunWithoutBound(channel, node))) return undefined;
    terms.set(path.map(({ range }) => range[0]).join(), factors.join(" * "));
  }
  const singles = [...terms.values()].filter((term) => term === "").length;
  const sum = [...terms.values(), singles > 0 ? String(singles) : ""].filter((term) => term !== "");
  return sum.length > 0 ? sum.join(" + ") : undefined;
}

/** In a function that calls itself, or that a timer or an event calls, no buffer is large enough. */
function mayRunWithoutBound({ source, made }: Channel, node: Node): boolean {
  return lineage(node)
    .filter(isFunction)
    .some((fn) => {
      if (made && isWithin(made, fn)) return false;
      const mentions = source.mentionsOf(source.nameOf(fn));
      return (
        [fn, ...mentions].some((use) =>
          calls(use.parent, "setInterval", "on", "addListener", "addEventListener", "subscribe"),
        ) || mentions.some((mention) => isWithin(mention, fn))
      );
    });
}

/** How often a loop or a `map` turns, in terms that hold where the channel is made. */
function turnsOf(channel: Channel, repeat: Node, path: readonly Node[]): string | undefined {
  const { source } = channel;
  if (is(repeat, "ForStatement")) {
    const { init, test } = repeat;
    const startsAtZero = init && /^let \w+ = 0$/.test(source.text(init));
    if (!startsAtZero || !is(test, "BinaryExpression") || test.operator !== "<") return undefined;
    const bound = asSeenByMaker(channel, test.right, path);
    if (!is(bound, "Identifier", "MemberExpression", "Literal") || changesLater(channel, bound)) return undefined;
    const value = is(bound, "Identifier") ? (source.names.definitionOf(bound) ?? bound) : bound;
    const isCount = is(value, "Literal")
      ? Number.isInteger(value.value)
      : ["length", "size"].includes(lastNameOf(value) ?? "");
    // A loop takes any number as its bound, and a channel only a count.
    return isCount ? source.text(bound) : `Math.max(0, Math.ceil(${source.text(bound)}))`;
  }
  const items = is(repeat, "ForOfStatement") && !repeat.await ? repeat.right : isCall(repeat) && receiverOf(repeat);
  const list = items && asSeenByMaker(channel, items, path);
  if (!list) return undefined;
  if (is(list, "ArrayExpression") && !list.elements.some((item) => is(item, "SpreadElement"))) {
    return String(list.elements.length);
  }
  const kind =
    is(list, "Identifier", "MemberExpression") && !changesLater(channel, list)
      ? collectionKindOf(source, list)
      : undefined;
  return kind && `${source.text(list)}.${kind === "array" ? "length" : "size"}`;
}

function changesLater(channel: Channel, expression: Node): boolean {
  const { source, made } = channel;
  const later = made ? followersOf(topStepOf(made)) : [];
  const growing = later
    .flatMap((step) => descendantsOf(step))
    .filter((node) => calls(node, "push", "unshift", "splice", "add", "set"));
  const receivers = growing.flatMap((call) => (isCall(call) && receiverOf(call)) || []);
  return intersects(
    readsIn(source, [expression]),
    new Set([...assignedIn(source, later), ...readsIn(source, receivers)]),
  );
}

/** The expression itself or, for a parameter, the argument of the call on the path. */
function asSeenByMaker({ source, made }: Channel, expression: Node, path: readonly Node[]): Node | undefined {
  const owner = ownerOf(expression);
  const position = owner?.params.findIndex((item) => source.identityOf(item) === source.identityOf(expression));
  const call = path.filter(isCall).find(({ callee }) => source.functionOf(callee) === owner);
  return [expression, call?.arguments[position ?? -1]].find((node) => node && made && source.isVisible(node, made));
}

/** Reads on in the background when the consumer leaves its loop, so that the producer can finish. */
export function* drain(fault: Fault): Candidates {
  const { channel } = fault;
  const { source } = channel;
  // With no close, the drain would only trade one stuck task for another, or never end.
  if (channel.library.onBreak !== "stays-open" || channel.closes.length === 0) return;
  const isBounded = (node: Node): boolean =>
    (is(node, "ForOfStatement") && !node.await) || (is(node, "ForStatement") && node.test !== null);
  if (channel.sends.some((send) => mayRunWithoutBound(channel, send) || !lineage(send).filter(isLoop).every(isBounded)))
    return;
  const loops = source.nodes
    .filter((node) => is(node, "ForOfStatement"))
    .filter((loop) => loop.await && channel.isHandle(loop.right));
  // It would take the values from under another reader.
  const isReadElsewhere = source.calls.some((call) => {
    const use = channel.useAt(call);
    return use && channel.isHandle(use.handle) && ["receive", "next", "tryReceive"].includes(use.operation);
  });
  for (const loop of loops.length === 1 && !isReadElsewhere ? loops : []) {
    const proposal = new Proposal(fault);
    const name = proposal.freshName(loop, "unread", "skipped");
    const draining = block(`for await (const ${name} of ${proposal.copy(loop.right)}) void ${name};`);
    const statement = is(loop.parent, "LabeledStatement") ? loop.parent : loop;
    const lines = ["// The producer cannot finish until the rest is read.", `void (async () => ${draining})();`];
    proposal.wrap([statement], "try", ` finally ${block(...lines)}`);
    yield proposal.finish("drain");
  }
}
