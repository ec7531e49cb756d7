import type { Channel } from "./channel.js";
import { parseSpelling } from "../libraries/index.js";
import { block } from "./editing/layout.js";
import {
  calls,
  followersOf,
  holderOf,
  is,
  isCall,
  isWithin,
  lastNameOf,
  lineage,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  repeats,
  soleStepOf,
  topStepOf,
  unwrapped,
} from "./editing/syntax.js";
import { catchesEverything, catchInside, failingHandler } from "./failures.js";
import { type Candidates, Proposal, type Scene } from "./proposal.js";
import { extendChain, givesPromise, pathOf } from "./tasks.js";

/** Gives the channel room for all that is sent on it, where the code says how much that is. */
export function* sizeBuffer(scene: Scene): Candidates {
  const { made, library, source } = scene.channel;
  const isSized = library.make.some((spelling) => {
    const pattern = parseSpelling(spelling);
    return (
      pattern?.arguments[0] === "capacity" &&
      (library.make.length === 1 || (is(made, "CallExpression") && calls(made, ...pattern.path)))
    );
  });
  const size = countSends(scene);
  const closing = made && source.code.getLastToken(made);
  if (!isSized || !is(made, "NewExpression", "CallExpression") || size === undefined || closing?.value !== ")") return;
  const proposal = new Proposal(scene);
  if (made.arguments[0]) proposal.replace(made.arguments[0], size);
  else proposal.insertAt(closing.range[0], size);
  yield proposal.finish("sizeBuffer", { size });
}

/** An expression for the number of sends, such as `urls.length + 1`. Absent when a loop's length is not known. */
function countSends({ channel, finding }: Scene): string | undefined {
  const { source, made } = channel;
  if (!made) return undefined;
  const terms = new Map<string, string>();
  for (const sender of finding.channel.senders) {
    const path = [...pathOf(source, sender), source.at(sender.spawn) ?? []].flat();
    const loops = [...new Set(path.flatMap(lineage))].filter((outer) => repeats(outer) && !isWithin(made, outer));
    const factors = loops.map((repeat) => lengthOf(channel, repeat, path));
    if (factors.includes(undefined)) return undefined;
    terms.set(path.map(({ range }) => range[0]).join(), factors.join(" * "));
  }
  const singles = [...terms.values()].filter((term) => term === "").length;
  const sum = [...terms.values(), singles > 0 ? String(singles) : ""].filter((term) => term !== "");
  return sum.length > 0 ? sum.join(" + ") : undefined;
}

function lengthOf({ source, made }: Channel, repeat: Node, path: readonly Node[]): string | undefined {
  const atHome = (node: Node): Node | undefined => {
    const definition = is(node, "Identifier") ? source.variable(node.name, node)?.defs[0] : undefined;
    if (made && source.isVisible(node, made)) return node;
    const owner = ownerOf(repeat);
    const position = owner?.params.findIndex((parameter) => parameter === definition?.name) ?? -1;
    const call = path.filter(isCall).find(({ callee }) => source.functionOf(callee) === owner);
    const argument = call?.arguments[position];
    return made && argument && source.isVisible(argument, made) ? argument : undefined;
  };
  if (is(repeat, "ForStatement")) {
    const { init, test } = repeat;
    const isCounting =
      init && /^let \w+ = 0$/.test(source.text(init)) && is(test, "BinaryExpression") && test.operator === "<";
    const bound = isCounting ? atHome(test.right) : undefined;
    return is(bound, "Identifier", "MemberExpression", "Literal") ? source.text(bound) : undefined;
  }
  const items = isCall(repeat)
    ? receiverOf(repeat)
    : is(repeat, "ForOfStatement") && !repeat.await
      ? repeat.right
      : undefined;
  const list = items && atHome(items);
  if (is(list, "ArrayExpression"))
    return list.elements.some((item) => is(item, "SpreadElement")) ? undefined : String(list.elements.length);
  return list && is(list, "Identifier", "MemberExpression")
    ? `${source.text(list)}.${source.isSetOrMap(list) ? "size" : "length"}`
    : undefined;
}

/** Reads on in the background when the consumer leaves its loop, so that the producer can finish. */
export function* drain(scene: Scene): Candidates {
  const { channel } = scene;
  const { source } = channel;
  // With no close, the drain would only trade one stuck task for another, or never end.
  if (channel.library.onBreak !== "stays-open" || channel.closes.length === 0) return;
  for (const loop of source.nodes) {
    if (!is(loop, "ForOfStatement") || !loop.await || !channel.isHandle(loop.right)) continue;
    const proposal = new Proposal(scene);
    const name = proposal.freshName(loop, "unread", "skipped");
    const draining = block(`for await (const ${name} of ${proposal.copy(loop.right)}) void ${name};`);
    const statement = is(loop.parent, "LabeledStatement") ? loop.parent : loop;
    const lines = ["// The producer cannot finish until the rest is read.", `void (async () => ${draining})();`];
    proposal.wrap([statement], "try", ` finally ${block(...lines)}`);
    yield proposal.finish("drain");
  }
}

/** The steps at which the blocked task waits, in each function on its way, outermost first. */
function waitingSteps({ channel, reading }: Scene): Node[] {
  return pathOf(channel.source, reading.at).map(topStepOf).reverse();
}

/** Starts a later call of the same function before the step that waits for what it does. */
export function* startPartnerFirst(scene: Scene): Candidates {
  const { channel } = scene;
  const { source } = channel;
  const touching = channel.reach(source.nodes.filter((node) => channel.isHandle(node)));
  for (const waiting of waitingSteps(scene)) {
    for (const step of followersOf(waiting).filter((follower) => touching.has(follower))) {
      const call = unwrapped(
        is(step, "VariableDeclaration")
          ? (step.declarations[0].init ?? step)
          : is(step, "ReturnStatement")
            ? (step.argument ?? step)
            : step,
      );
      if (!isCall(call) || !source.functionOf(call.callee) || !source.isVisible(call, waiting)) continue;
      const proposal = new Proposal(scene);
      const partner = lastNameOf(call.callee) ?? "the other side";
      if (!source.pauses(step) && !is(step, "ReturnStatement")) proposal.before(waiting, proposal.cut(step));
      else if (!givesPromise(channel, call)) continue;
      else if (soleStepOf(call) && followersOf(waiting)[0] === step && isCall(unwrapped(waiting))) {
        proposal.replace(
          unwrapped(waiting),
          `Promise.all([${proposal.copy(unwrapped(waiting))}, ${proposal.copy(call)}])`,
        );
        proposal.remove(step);
      } else {
        const name = proposal.freshName(step.parent ?? step, "running", "started");
        proposal.before(waiting, `const ${name} = ${proposal.copy(call)};`);
        proposal.replace(call, name);
      }
      yield proposal.finish("startPartnerFirst", { partner });
    }
  }
}

/** Detaches the sends that come before anything can read, and passes their failure on. */
export function* sendInBackground(scene: Scene): Candidates {
  const { channel, at } = scene;
  const { source } = channel;
  if (!channel.feeds.some((feed) => feed === at)) return;
  const producing = channel.reach([...channel.feeds, ...channel.endings]);
  const canFail = channel.library.fail.length > 0;
  // Detach it where the channel is made: deeper down, a caller would take the work for finished.
  const maker = channel.made && ownerOf(channel.made);
  const waiting = channel.made && waitingSteps(scene).find((step) => !maker || ownerOf(step) === maker);
  if (!waiting || ownerOf(waiting)?.generator) return;
  const last = followersOf(waiting).findLast((step) => producing.has(step) && source.pauses(step)) ?? waiting;
  const closing = followersOf(last).find((step) => channel.closes.some((close) => soleStepOf(close) === step)) ?? last;
  const steps = [waiting, ...followersOf(waiting).filter((step) => !precedes(closing, step))];
  const leaves = (node: Node): boolean => is(node, "ReturnStatement");
  if (!source.canEnclose(steps) || steps.some((step) => source.ownedBy(step).some(leaves))) return;

  const proposal = new Proposal(scene);
  const call = unwrapped(waiting);
  const keyword = source.code.getFirstToken(waiting);
  if (steps.length === 1 && isCall(call) && keyword?.value === "await" && !holderOf(call)) {
    const task = source.functionOf(call.callee);
    proposal.replace(keyword, "void");
    if (canFail && !(task && catchesEverything(channel, task))) {
      if (task && channel.handlesAt(waiting).length === 0) catchInside(channel, proposal, task);
      else extendChain(proposal, call, `.catch(${failingHandler(proposal, waiting)})`);
    }
  } else {
    const isCaught = steps.every((step) => is(step, "TryStatement") && step.handler);
    proposal.wrap(
      steps,
      "void (async () =>",
      `)()${canFail && !isCaught ? `.catch(${failingHandler(proposal, waiting)})` : ""};`,
    );
  }
  yield proposal.finish("sendInBackground");
}
