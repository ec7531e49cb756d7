import { parseSpelling } from "../../../typescript/libraries/index.js";
import type { Channel } from "../channel.js";
import { block } from "../editing/layout.js";
import {
  is,
  isCall,
  isWithin,
  lastNameOf,
  lineage,
  type Node,
  ownerOf,
  receiverOf,
  repeats,
} from "../../../typescript/source/syntax.js";
import { type Candidates, Proposal, type Fault } from "../proposal.js";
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
    if (factors.includes(undefined)) return undefined;
    terms.set(path.map(({ range }) => range[0]).join(), factors.join(" * "));
  }
  const singles = [...terms.values()].filter((term) => term === "").length;
  const sum = [...terms.values(), singles > 0 ? String(singles) : ""].filter((term) => term !== "");
  return sum.length > 0 ? sum.join(" + ") : undefined;
}

/** How often a loop or a `map` turns, in terms that hold where the channel is made. */
function turnsOf(channel: Channel, repeat: Node, path: readonly Node[]): string | undefined {
  const { source } = channel;
  if (is(repeat, "ForStatement")) {
    const { init, test } = repeat;
    const startsAtZero = init && /^let \w+ = 0$/.test(source.text(init));
    if (!startsAtZero || !is(test, "BinaryExpression") || test.operator !== "<") return undefined;
    const bound = asSeenByMaker(channel, test.right, path);
    return is(bound, "Identifier", "MemberExpression", "Literal") ? source.text(bound) : undefined;
  }
  const items = is(repeat, "ForOfStatement") && !repeat.await ? repeat.right : isCall(repeat) && receiverOf(repeat);
  const list = items && asSeenByMaker(channel, items, path);
  if (!list) return undefined;
  if (is(list, "ArrayExpression") && !list.elements.some((item) => is(item, "SpreadElement"))) {
    return String(list.elements.length);
  }
  const counter = is(list, "Identifier", "MemberExpression") ? source.counterOf(list) : undefined;
  return counter && `${source.text(list)}.${counter}`;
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
  for (const loop of source.nodes) {
    if (!is(loop, "ForOfStatement") || !loop.await || !channel.isHandle(loop.right)) continue;
    const proposal = new Proposal(fault);
    const name = proposal.freshName(loop, "unread", "skipped");
    const draining = block(`for await (const ${name} of ${proposal.copy(loop.right)}) void ${name};`);
    const statement = is(loop.parent, "LabeledStatement") ? loop.parent : loop;
    const lines = ["// The producer cannot finish until the rest is read.", `void (async () => ${draining})();`];
    proposal.wrap([statement], "try", ` finally ${block(...lines)}`);
    yield proposal.finish("drain");
  }
}
