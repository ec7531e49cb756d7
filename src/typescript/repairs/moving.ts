import type { Party } from "../../model/finding.js";
import { descendantsOf } from "../source/tree.js";
import type { Channel } from "./channel.js";
import { closePlacements } from "./closing.js";
import {
  type Call,
  calls,
  canAwait,
  followersOf,
  is,
  isArrowResult,
  isCall,
  isExit,
  isFunction,
  isLoop,
  isWithin,
  lineage,
  localLineage,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  siblingsOf,
  soleStepOf,
  stepOf,
  topStepOf,
} from "./editing/syntax.js";
import { failingHandler } from "./failures.js";
import { type Candidates, Proposal, type Scene } from "./proposal.js";
import { crewOf, linksOf, pathOf, replaceVoid } from "./tasks.js";

/** The party whose close comes too early. */
function earlyCloser({ reading }: Scene): Party | undefined {
  return reading.kind === "receiver-close" ? reading.at : reading.other;
}

function earlyClose(scene: Scene): Call | undefined {
  const node = scene.channel.source.at(earlyCloser(scene)?.site);
  return scene.channel.closes.find((close) => close === node);
}

/** Removes a step, and the `if` or `finally` that would be left empty. */
function removeStep(proposal: Proposal, step: Node): void {
  const { code } = proposal.source;
  const body = is(step.parent, "BlockStatement") && step.parent.body.length === 1 ? step.parent : step;
  const { parent } = body;
  const hasComments = code.getCommentsInside(body).length > 0;
  if (is(parent, "IfStatement") && !parent.alternate && !hasComments && !descendantsOf(parent.test).some(hasEffect)) {
    removeStep(proposal, parent);
  } else if (is(parent, "TryStatement") && parent.finalizer === body && parent.handler && !hasComments) {
    proposal.replace([parent.handler.range[1], parent.range[1]], "");
  } else proposal.remove(step);
}

function hasEffect(node: Node): boolean {
  return is(node, "CallExpression", "AwaitExpression", "YieldExpression", "UpdateExpression", "AssignmentExpression");
}

/** Removes one of two closes in a task. One in another task, such as a deadline's, is there for a reason. */
export function* removeClose(scene: Scene): Candidates {
  const { channel, reading, at, other } = scene;
  const isDouble = reading.kind === "double-close";
  const isPiped = channel.pipes.some((pipe) => pipe === other);
  if (isDouble && (at === other || (!isPiped && reading.other?.task !== reading.at.task))) return;
  for (const [close, kept] of isDouble
    ? [
        [at, other],
        [other, at],
      ]
    : [[at]]) {
    if (close && kept && !covers(kept, close)) continue;
    const step = channel.closes.some((known) => known === close) && close && soleStepOf(close);
    if (!step) continue;
    const proposal = new Proposal(scene);
    removeStep(proposal, step);
    yield proposal.finish(close === at ? "removeClose" : "removeOtherClose", { line: String(close.loc.start.line) });
  }
}

/** Whether one close runs whenever another does, and not only under some condition or when nothing throws. */
function covers(kept: Node, removed: Node): boolean {
  const isBranch = (node: Node): boolean =>
    is(node, "IfStatement", "SwitchCase", "CatchClause") ||
    isLoop(node) ||
    (is(node.parent, "TryStatement") && node.parent.block === node);
  return localLineage(kept).every((outer) => !isBranch(outer) || isWithin(removed, outer));
}

export function* preventClose(scene: Scene): Candidates {
  const pipe = scene.channel.pipes.find((call) => call === scene.other || call === scene.at);
  const destination = pipe?.arguments.length === 1 ? pipe.arguments[0] : undefined;
  if (!destination) return;
  const proposal = new Proposal(scene);
  proposal.appendItem(destination, calls(pipe, "pipeTo") ? "{ preventClose: true }" : "{ end: false }");
  yield proposal.finish("preventClose");
}

/** Moves a close out of a `finally` whose `catch` ends the channel in its own way. */
export function* closeOnSuccess(scene: Scene): Candidates {
  const { channel, at } = scene;
  const step = soleStepOf(at);
  if (!step || !channel.closes.some((close) => close === at)) return;
  const ending = channel.reach(channel.endings);
  const proposal = new Proposal(scene);

  const link = isArrowResult(step) ? step.parent?.parent : undefined;
  const handling = calls(link, "finally") ? linksOf(receiverOf(link))[0] : undefined;
  const work = calls(handling, "catch") && ending.has(handling) ? receiverOf(handling) : undefined;
  if (link && handling && work && step.parent) {
    const isStacked = work.loc.end.line < handling.callee.loc.end.line;
    proposal.suffix(work, `${isStacked ? "\n" : ""}.then(${proposal.copy(step.parent)})`);
    proposal.replace([handling.range[1], link.range[1]], "");
  }

  const siblings = siblingsOf(step);
  const attempt = is(step.parent?.parent, "TryStatement") ? step.parent.parent : siblings[siblings.indexOf(step) - 1];
  if (
    is(attempt, "TryStatement") &&
    attempt.handler &&
    ending.has(attempt.handler) &&
    !isWithin(step, attempt.handler)
  ) {
    const last = attempt.block.body.at(-1);
    if (!last || isExit(last) || ending.has(attempt.block)) return;
    const isAlone = siblings.length === 1;
    const comments = isAlone ? channel.source.code.getCommentsInside(step.parent ?? step) : [];
    const lines = comments.map(({ range }) => channel.source.code.text.slice(...range));
    const trailing = lines.filter((_, index) => (comments[index]?.range[0] ?? 0) > step.range[0]);
    const leading = lines.slice(0, lines.length - trailing.length);
    proposal.after(
      last,
      isAlone ? [...leading, [proposal.copy(step), ...trailing].join(" ")].join("\n") : proposal.cut(step),
    );
    if (isAlone) proposal.replace([attempt.handler.range[1], attempt.range[1]], "");
  }
  yield proposal.finish("closeOnSuccess");
}

/** Leaves the function or loop from the branch that closes. */
export function* stopAfterClose(scene: Scene): Candidates {
  const { channel, reading } = scene;
  const closer = earlyCloser(scene);
  if (!closer || closer.task !== reading.at.task) return;
  const using = channel.reach([...channel.feeds, ...channel.endings]);
  for (const node of pathOf(channel.source, closer)) {
    const step = soleStepOf(node);
    const owner = ownerOf(node);
    const around = localLineage(node);
    if (!step || !around.some((outer) => is(outer, "IfStatement", "CatchClause", "SwitchCase"))) continue;
    const last = siblingsOf(step).at(-1) ?? step;
    const loop = around.find(isLoop);
    const afterLoop = loop ? followersOf(loop) : [];
    const givesValue =
      owner && channel.source.ownedBy(owner.body).some((exit) => is(exit, "ReturnStatement") && exit.argument);
    // Returning from inside a loop may skip only what concerns the channel.
    const canReturn = owner && !givesValue && afterLoop.every((follower) => using.has(follower));
    const canBreak = loop && around.find((outer) => isLoop(outer) || is(outer, "SwitchStatement")) === loop;
    const needsReturn = !canBreak || afterLoop.some((follower) => using.has(follower));
    if (needsReturn && !canReturn) continue;
    const jump = needsReturn ? "return;" : "break;";
    const proposal = new Proposal(scene);
    if (is(last, "BreakStatement", "ContinueStatement")) proposal.replace(last, jump);
    else if (!isExit(last)) proposal.after(last, jump);
    yield proposal.finish("stopAfterClose");
  }
}

/** Moves the close, or the call of the helper that closes, past the later sends and the waits for senders. */
export function* moveCloseLater(scene: Scene): Candidates {
  const { channel } = scene;
  const closer = earlyCloser(scene);
  const close = earlyClose(scene);
  const closeStep = close && soleStepOf(close);
  if (!closer || !closeStep) return;
  const feeding = channel.reach(channel.feeds);
  for (const node of pathOf(channel.source, closer)) {
    const step = soleStepOf(node);
    const last =
      step && followersOf(step).findLast((next) => feeding.has(next) || joinsSenders(channel, next, feeding));
    if (!step || !last || isExit(last)) continue;
    const proposal = new Proposal(scene);
    // A helper that is given data must stay where it is, or the data would arrive out of order.
    const carriesData =
      node !== close && isCall(node) && node.arguments.some((argument) => !channel.isHandle(argument));
    const helper = ownerOf(close);
    const isShared = helper && channel.source.mentionsOf(channel.source.nameOf(helper)).length > 1;
    if (carriesData && isShared) continue;
    if (carriesData) removeStep(proposal, closeStep);
    proposal.after(last, carriesData ? proposal.ending(last) : proposal.cut(step));
    yield proposal.finish("moveCloseLater");
  }
}

/** `await Promise.all(tasks)` or `await task`, where the tasks send. */
function joinsSenders({ source }: Channel, step: Node, feeding: ReadonlySet<Node>): boolean {
  if (!is(step, "ExpressionStatement") || !source.pauses(step)) return false;
  return descendantsOf(step).some((node) => {
    const definition = is(node, "Identifier") ? source.variable(node.name, node)?.defs[0]?.node : undefined;
    return definition !== undefined && feeding.has(definition);
  });
}

/** Makes the close wait for the tasks that were started before it. */
export function* awaitBeforeClose(scene: Scene): Candidates {
  const { channel } = scene;
  const closer = earlyCloser(scene);
  for (const node of closer ? pathOf(channel.source, closer) : []) {
    const step = soleStepOf(node);
    const crew =
      step &&
      crewOf(
        channel,
        siblingsOf(step).filter((sibling) => precedes(sibling, step)),
      );
    if (!step || !crew) continue;
    const proposal = new Proposal(scene);
    const owner = ownerOf(step);
    // The runtime waits for a hook's promise and passes its rejection on, so a hook can become async.
    const becomesAsync = owner !== undefined && !owner.async && channel.isHook(owner);
    if (becomesAsync)
      proposal.prefix(is(owner.parent, "Property") && owner.parent.method ? owner.parent : owner, "async ");
    if (becomesAsync || canAwait(step)) {
      if (crew.lone) replaceVoid(proposal, crew.lone, "await ");
      else proposal.before(step, `await Promise.all(${crew.gather(proposal)});`);
    } else {
      const close = `() => ${proposal.copy(node)}`;
      const links =
        channel.library.fail.length > 0 ? `.then(${close}, ${failingHandler(proposal, step)})` : `.finally(${close})`;
      proposal.replace(step, `void Promise.all(${crew.gather(proposal)})${links};`);
    }
    yield proposal.finish("awaitBeforeClose");
  }
}

/** Takes the close from a receiver, or from each of several senders, and closes where sending is over. */
export function* moveCloseToSender(scene: Scene): Candidates {
  const close = earlyClose(scene);
  const step = close && soleStepOf(close);
  const isReceiver = scene.reading.kind === "receiver-close";
  if (!step || !(isReceiver || isOneOfMany(step))) return;
  const { channel } = scene;
  const join = lineage(step).find(
    (outer) => is(outer, "AwaitExpression") && /^await Promise\.all/.test(channel.source.text(outer)),
  );
  if (join && !isReceiver) {
    const proposal = new Proposal(scene);
    removeStep(proposal, step);
    proposal.after(stepOf(join), proposal.ending(stepOf(join)));
    yield proposal.finish("closeAfterAll");
  }
  for (const placement of closePlacements(scene)) {
    const proposal = new Proposal(scene);
    removeStep(proposal, step);
    placement.place(proposal);
    yield proposal.finish(isReceiver ? "moveCloseToSender" : placement.id);
  }
}

/** Whether the step ends a task or a turn of a loop whatever happens, so that it runs once for each. */
function isOneOfMany(step: Node): boolean {
  const around = localLineage(step);
  return (
    !around.some((outer) => is(outer, "IfStatement", "CatchClause")) &&
    (isLoop(topStepOf(step)) || (isFunction(ownerOf(step)) && ownerOf(step)?.async === true))
  );
}

/** Replaces a consumer's close by leaving its loop, in libraries that take that as the sign to stop. */
export function* cancelInstead(scene: Scene): Candidates {
  const step = soleStepOf(scene.at);
  const loop = localLineage(scene.at).find((outer) => isLoop(outer) || is(outer, "SwitchStatement"));
  if (!step || !is(loop, "ForOfStatement") || scene.channel.library.onBreak === "stays-open") return;
  const proposal = new Proposal(scene);
  const [next] = followersOf(step);
  if (!next) proposal.replace(step, "break;");
  yield proposal.finish("cancelInstead");
}
