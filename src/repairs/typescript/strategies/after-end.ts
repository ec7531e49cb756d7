import { callOf } from "../../../typescript/source/tree.js";
import type { Channel } from "../channel.js";
import { arrangeStops, cleanUp } from "../clean-up.js";
import { block } from "../editing/layout.js";
import {
  type Call,
  calls,
  is,
  isAwaited,
  isCall,
  isLoop,
  isPause,
  lineage,
  localLineage,
  nextLinkOf,
  type Node,
  ownerOf,
  precedes,
  repeats,
  soleStepOf,
  stepOf,
} from "../../../typescript/source/syntax.js";
import { isPure } from "../effects.js";
import { gapsBefore } from "../failures.js";
import { guardWithFlag } from "../flag.js";
import { type Candidates, Proposal, type Fault } from "../proposal.js";
import { addToCancel, belongsTo } from "../state.js";
import { type Subscription, subscriptionsOf } from "../subscriptions.js";

/**
 * Keeps the producer off a channel that has ended. Timers and listeners are stopped, since a guard alone would leave
 * them running for ever; whatever cannot be stopped tests a flag.
 */
export function* stopProducing(fault: Fault): Candidates {
  const { channel } = fault;
  if (isClosedByEach(fault)) return;
  const subscriptions = subscriptionsOf(channel).filter(({ call }) => belongsTo(channel, call));
  const stopping = new Proposal(fault);
  addToCancel(channel, stopping, cleanUp(channel, stopping, subscriptions));
  const stopped = stopping.finish("cleanUpInCancel");

  const isLate = (use: Call): boolean => comesLate(channel, subscriptions, use);
  const lateStart = subscriptions.find(({ call }) => channel.isHook(ownerOf(call)) && followsPause(channel, call));
  if (!stopped || lateStart || [...channel.sends, ...channel.closes].some(isLate)) {
    const proposal = new Proposal(fault);
    const sends = mayDropSends(fault) ? channel.sends.filter(isLate) : [];
    const { name, onCancel } = guardWithFlag(channel, proposal, sends);
    // `cancel()` cannot stop what has not begun.
    if (lateStart) proposal.before(stepOf(lateStart.call), `if (${name}) return;`);
    addToCancel(channel, proposal, [...onCancel, ...cleanUp(channel, proposal, subscriptions)]);
    yield proposal.finish(stopped ? "cleanUpAndGuard" : "guardWithFlag", { flag: name });
  }
  yield stopped;
}

/** Whether each of several senders closes. Letting the first of them win would cut the others off. */
function isClosedByEach({ reading, at, other }: Fault): boolean {
  return reading.cause === "close" && at === other && lineage(at).some(repeats);
}

/** Whether an event or a deadline can make one of these calls. */
function isInterruption(channel: Channel, endings: readonly Node[]): boolean {
  const ending = channel.reach(endings);
  return channel.source.calls.some(
    (call) =>
      calls(call, "addEventListener", "on", "once", "setTimeout") &&
      call.arguments.some((argument) => ending.has(argument)),
  );
}

/** Skipping a send is right when the reader has left or the work was called off. After a plain close it loses data. */
function mayDropSends({ channel, reading, at, other = at }: Fault): boolean {
  return reading.cause !== "close" || isInterruption(channel, reading.kind === "double-close" ? [at, other] : [other]);
}

/** Whether its function may have let other tasks run before it gets to the node. */
function followsPause({ source }: Channel, node: Node): boolean {
  const turn = localLineage(node).findLast(isLoop) ?? node;
  const earlier = source.ownedBy(ownerOf(node)?.body ?? source.code.ast).filter((inner) => !precedes(turn, inner));
  return earlier.some((inner) => isPause(inner) && (turn !== node || inner !== node.parent));
}

/** Whether the node can run after the channel has ended, even if the subscriptions are stopped then. */
function comesLate(
  channel: Channel,
  subscriptions: readonly Subscription[],
  node: Node,
  seen = new Set<Node>(),
): boolean {
  const { source } = channel;
  const isCallback = (candidate: Node): boolean => subscriptions.some(({ callback }) => callback === candidate);
  const owner = ownerOf(node);
  if (isCallback(node) || seen.has(node)) return false;
  if (!owner) return true;
  seen.add(node);
  const hasWaited = followsPause(channel, node);
  // After a cancel, the stream swallows what its hooks throw.
  if (channel.isHook(owner)) return hasWaited && isInterruption(channel, channel.endings);
  if (hasWaited) return true;
  if (isCallback(owner)) return false;
  if (repeats(owner.parent)) return comesLate(channel, subscriptions, owner.parent, seen);
  const mentions = source.mentionsOf(source.nameOf(owner)).filter((mention) => !isBound(mention));
  // A function that is handed on may be called at any time.
  const isLateUse = (mention: Node): boolean =>
    callOf(mention) ? comesLate(channel, subscriptions, mention, seen) : !isCallback(mention);
  return mentions.length === 0 || mentions.some(isLateUse);
}

/** Either side of `this.send = this.send.bind(this)`. */
function isBound(mention: Node): boolean {
  const { parent } = mention;
  return calls(is(parent, "AssignmentExpression") ? parent.right : nextLinkOf(mention), "bind");
}

/** Where there is no `cancel()` to tell the producer, a send that fails tells it. */
export function* stopOnFailedSend(fault: Fault): Candidates {
  const { channel, at } = fault;
  const sending = channel.reach([at]);
  // One that began without this channel at hand, such as a broadcast, serves others too.
  const isOwn = (call: Call): boolean => belongsTo(channel, call) || channel.handlesAt(call).length > 0;
  const subscriptions = subscriptionsOf(channel).filter(({ call }) => sending.has(call) && isOwn(call));
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  if (subscriptions.length === 0 || use?.operation !== "send" || !step || fault.reading.cause !== "cancel") return;
  if (channel.hooks && subscriptions.every(({ call }) => belongsTo(channel, call))) return;
  const proposal = new Proposal(fault);
  const needs = subscriptions.map((subscription) => ({ subscription, places: [step] }));
  const stops = block(...new Set(arrangeStops(channel, proposal, needs).values()));
  if (use.pattern.keyword && !isAwaited(at)) proposal.suffix(at, `.catch(() => ${stops})`);
  else proposal.wrap([step], "try", ` catch ${stops}`);
  yield proposal.finish("stopOnFailedSend");
}

/** A task that catches its own failures also stops quietly when a send finds that the reader has left. */
export function* catchInTask(fault: Fault): Candidates {
  const { channel, reading, at } = fault;
  const sending = channel.reach([at]);
  // A timer or listener would only fire again.
  if (reading.cause !== "cancel" || subscriptionsOf(channel).some(({ call }) => sending.has(call))) return;
  const proposal = new Proposal(fault);
  for (const gap of gapsBefore(fault, [at])) if (gap.isFailure) gap.mend(proposal);
  yield proposal.finish("catchInTask");
}

/** The last resort for a close that another party may beat: it has nothing to do then, and no data is at stake. */
export function* tolerateClosed(fault: Fault): Candidates {
  const { channel, at, reading } = fault;
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  const isCompeting = reading.cause !== "close" || reading.other?.task !== reading.at.task;
  // Where `cancel()` can stop the producer, a quiet close would leave its sends to throw.
  if (reading.cause === "cancel" && channel.hooks && belongsTo(channel, at)) return;

  if (use?.operation !== "close" || !step || !isCompeting || isClosedByEach(fault) || nextLinkOf(at)) return;
  const proposal = new Proposal(fault);
  const ignore = block("// It has ended already, or its reader has left.");
  if (use.pattern.keyword === "await") proposal.suffix(at, `.catch(() => ${ignore})`);
  else proposal.wrap([step], "try", ` catch ${ignore}`);
  yield proposal.finish("tolerateClosed");
}

/**
 * Without a `cancel()` hook, only a send that throws says that the reader has left. Each late send must be one that runs
 * once, since a loop or a timer would never stop, and have plain operands, whose own errors would be swallowed.
 */
export function* tolerateLateSends(fault: Fault): Candidates {
  const { channel, reading, at } = fault;
  const { source } = channel;
  if (reading.cause !== "cancel" || channel.hooks || subscriptionsOf(channel).length > 0) return;
  const settles = (send: Call): boolean => calls(ownerOf(send)?.parent, "then", "catch", "finally");
  const isAlike = ({ callee }: Call): boolean => isCall(at) && source.text(callee) === source.text(at.callee);
  const late = source.calls.filter((call) => isAlike(call) && settles(call) && belongsTo(channel, call));
  if (!late.some((send) => send === at)) return;
  const proposal = new Proposal(fault);
  for (const send of late) {
    const step = soleStepOf(send);
    const isPlain = send.arguments.every((argument) => isPure(source, argument));
    if (!step || !isPlain || localLineage(send).some(isLoop) || channel.useAt(send)?.pattern.keyword) return;
    proposal.wrap([step], "try", ` catch ${block("// Its reader has left.")}`);
  }
  const { subject } = reading.at.site;
  yield proposal.finish("tolerateClosed", subject === undefined ? {} : { channel: subject });
}
