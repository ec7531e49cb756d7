import { callOf } from "../source/tree.js";
import type { Channel } from "./channel.js";
import { block } from "./editing/layout.js";
import {
  type Call,
  calls,
  followersOf,
  is,
  isAwaited,
  isFunction,
  isLoop,
  isPause,
  isWithin,
  lineage,
  localLineage,
  nextLinkOf,
  type Node,
  ownerOf,
  precedes,
  receiverOf,
  repeats,
  siblingsOf,
  soleStepOf,
  stepOf,
  stepsOf,
} from "./editing/syntax.js";
import { gapsBefore } from "./failures.js";
import { guardWithFlag } from "./flag.js";
import { type Candidates, Proposal, type Scene } from "./proposal.js";
import { addToCancel, belongsTo, cancelPlace, declareState } from "./state.js";
import { type Subscription, subscriptionsOf } from "./subscriptions.js";

/**
 * Keeps the producer off a channel that has ended. Timers and listeners are stopped, since a guard alone would leave
 * them running for ever; whatever cannot be stopped tests a flag.
 */
export function* stopProducing(scene: Scene): Candidates {
  const { channel } = scene;
  if (isClosedByEach(scene)) return;
  const subscriptions = subscriptionsOf(channel).filter(({ call }) => belongsTo(channel, call));
  const stopping = new Proposal(scene);
  addToCancel(channel, stopping, stopSubscriptions(channel, stopping, subscriptions));
  const stopped = stopping.finish("cleanUpInCancel");
  yield stopped;

  const isLate = (use: Call): boolean => comesLate(channel, subscriptions, use);
  if (stopped && ![...channel.sends, ...channel.closes].some(isLate)) return;
  const proposal = new Proposal(scene);
  const { name, onCancel } = guardWithFlag(channel, proposal, mayDropSends(scene) ? channel.sends.filter(isLate) : []);
  addToCancel(channel, proposal, [...onCancel, ...stopSubscriptions(channel, proposal, subscriptions)]);
  yield proposal.finish(stopped ? "cleanUpAndGuard" : "guardWithFlag", { flag: name });
}

/** Whether each of several senders closes. Letting the first of them win would cut the others off. */
function isClosedByEach({ reading, at, other }: Scene): boolean {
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
function mayDropSends({ channel, reading, at, other = at }: Scene): boolean {
  return reading.cause !== "close" || isInterruption(channel, reading.kind === "double-close" ? [at, other] : [other]);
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
  const turn = localLineage(node).findLast(isLoop) ?? node;
  const hasWaited = source
    .ownedBy(owner.body)
    .some((inner) => isPause(inner) && !precedes(turn, inner) && inner !== node.parent);
  // After a cancel, the stream swallows what its hooks throw.
  if (channel.isHook(owner)) return hasWaited && isInterruption(channel, channel.endings);
  if (hasWaited) return true;
  if (isCallback(owner)) return false;
  const mentions = source.mentionsOf(source.nameOf(owner));
  const triggers = repeats(owner.parent) ? [owner.parent] : mentions;
  return (
    triggers.length === 0 ||
    triggers.some(
      (trigger) =>
        !isCallback(trigger) &&
        (!(repeats(trigger) || callOf(trigger)) || comesLate(channel, subscriptions, trigger, seen)),
    )
  );
}

/** Stops each subscription where the channel ends, and gives the lines that `cancel()` needs. */
function stopSubscriptions(channel: Channel, proposal: Proposal, subscriptions: readonly Subscription[]): string[] {
  const returned = returnedCleanUp(channel, proposal);
  const cancel = cancelPlace(channel);
  const onCancel = returned ? [returned.call] : [];
  for (const subscription of subscriptions) {
    const stopping = channel.reach(subscription.stops);
    const isReturned = returned && stopping.has(returned.fn);
    const needsCancel = cancel && !isReturned && (cancel === channel.hooks || !stopping.has(cancel));
    const endings = channel.endings
      .filter((ending) => outlives(channel, subscription, ending))
      .map(stepOf)
      .filter((step) => !isStoppedAround(step, stopping));
    const places = needsCancel ? [cancel, ...endings] : endings;
    if (places.length === 0) continue;
    const stop = isReturned ? returned.call : subscription.stopAt(proposal, places);
    if (needsCancel) onCancel.push(stop);
    stopAtEndings(channel, proposal, stepOf(subscription.call), endings, stop);
  }
  return onCancel;
}

/** Whether the subscription can be running when this ending runs, and fire again afterwards. */
function outlives(channel: Channel, { call, callback }: Subscription, ending: Call): boolean {
  const { source } = channel;
  if (!belongsTo(channel, ending) || (ownerOf(ending) === ownerOf(call) && precedes(ending, call))) return false;
  const leading = channel.reach([ending]);
  const emitter = receiverOf(call);
  if (!emitter) return !(callback && leading.has(callback) && source.text(call.callee) === "setTimeout");
  // An emitter that reports its own end has no more to say.
  return !source.calls.some(
    (other) => leading.has(other) && source.identityOf(receiverOf(other) ?? other) === source.identityOf(emitter),
  );
}

function isStoppedAround(step: Node, stopping: ReadonlySet<Node>): boolean {
  const isStop = (sibling: Node): boolean => is(sibling, "ExpressionStatement") && stopping.has(sibling);
  return localLineage(step).some(
    (outer) =>
      siblingsOf(outer).some((sibling) => sibling !== outer && isStop(sibling)) ||
      (is(outer, "TryStatement") && outer.finalizer !== null && stopping.has(outer.finalizer)),
  );
}

function stopAtEndings(
  channel: Channel,
  proposal: Proposal,
  start: Node,
  endings: readonly Node[],
  stop: string,
): void {
  const rest = followersOf(start);
  // A failure on the way to the close ends the channel too.
  const needsFinally =
    channel.isHook(ownerOf(start)) &&
    rest.some((step) => endings.includes(step)) &&
    rest.some((step) => channel.source.pauses(step)) &&
    channel.source.canEnclose(rest);
  const isCovered = (step: Node): boolean => needsFinally && ownerOf(step) === ownerOf(start);
  if (needsFinally) proposal.wrap(rest, "try", ` finally ${block(stop)}`);
  for (const step of endings.filter((ending) => !isCovered(ending))) {
    proposal.beforeEnding(step, stop);
  }
}

/** `start` ignores a function that it returns. That function is what `cancel()` should run. */
function returnedCleanUp(channel: Channel, proposal: Proposal): { fn: Node; call: string } | undefined {
  const start = channel.hook("start");
  const last = start && stepsOf(start.body).at(-1);
  if (!is(last, "ReturnStatement") || !isFunction(last.argument)) return undefined;
  const name = declareState(channel, proposal, { names: ["cleanUp", "tearDown"], type: "(() => void)", users: [last] });
  proposal.replace([last.range[0], last.argument.range[0]], `${name} = `);
  return { fn: last.argument, call: `${name}?.();` };
}

/** Where there is no `cancel()` to tell the producer, a send that fails tells it. */
export function* stopOnFailedSend(scene: Scene): Candidates {
  const { channel, at } = scene;
  const subscription = subscriptionsOf(channel).find(({ callback }) => callback && isWithin(at, callback));
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  if (!subscription || !use || !step || scene.reading.cause !== "cancel") return;
  if (channel.hooks && belongsTo(channel, subscription.call)) return;
  const proposal = new Proposal(scene);
  const stop = subscription.stopAt(proposal, [step]);
  if (use.pattern.keyword && !isAwaited(at)) proposal.suffix(at, `.catch(() => ${stop.slice(0, -1)})`);
  else proposal.wrap([step], "try", ` catch ${block(stop)}`);
  yield proposal.finish("stopOnFailedSend");
}

/** A task that catches its own failures also stops quietly when a send finds that the reader has left. */
export function* catchInTask(scene: Scene): Candidates {
  const { channel, reading, at } = scene;
  const sending = channel.reach([at]);
  // A timer or listener would only fire again.
  if (reading.cause !== "cancel" || subscriptionsOf(channel).some(({ call }) => sending.has(call))) return;
  const proposal = new Proposal(scene);
  for (const gap of gapsBefore(scene, [at])) if (gap.isFailure) gap.mend(proposal);
  yield proposal.finish("failOnError");
}

/** The last resort for a close that another party may beat: it has nothing to do then, and no data is at stake. */
export function* tolerateClosed(scene: Scene): Candidates {
  const { channel, at, reading } = scene;
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  const isRival = reading.cause !== "close" || reading.other?.task !== reading.at.task;

  if (use?.operation !== "close" || !step || !isRival || isClosedByEach(scene) || nextLinkOf(at)) return;
  const proposal = new Proposal(scene);
  const ignore = block("// It has ended already, or its reader has left.");
  if (use.pattern.keyword === "await") proposal.suffix(at, `.catch(() => ${ignore})`);
  else proposal.wrap([step], "try", ` catch ${ignore}`);
  yield proposal.finish("tolerateClosed");
}
