import type { Channel } from "./channel.js";
import { block } from "./editing/layout.js";
import {
  type Call,
  followersOf,
  is,
  isArrowResult,
  isAwaited,
  isFunction,
  isLoop,
  isPause,
  isWithin,
  lineage,
  localLineage,
  type Node,
  nextLinkOf,
  ownerOf,
  precedes,
  receiverOf,
  repeats,
  siblingsOf,
  soleStepOf,
  stepOf,
  stepsOf,
} from "./editing/syntax.js";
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
  const subscriptions = subscriptionsOf(channel).filter(({ call }) => belongsTo(channel, call));
  const stopping = new Proposal(scene);
  addToCancel(channel, stopping, stopSubscriptions(channel, stopping, subscriptions));
  const stopped = stopping.finish("cleanUpInCancel");
  yield stopped;

  const proposal = new Proposal(scene);
  const sends = mayDropSends(scene) ? unprotectedSends(channel, subscriptions) : [];
  const { name, onCancel } = guardWithFlag(channel, proposal, sends);
  addToCancel(channel, proposal, [...onCancel, ...stopSubscriptions(channel, proposal, subscriptions)]);
  yield proposal.finish(stopped ? "cleanUpAndGuard" : "guardWithFlag", { flag: name });
}

/** Skipping a send is right when the reader has left or the work was called off. After a plain close it loses data. */
function mayDropSends({ channel, reading, other }: Scene): boolean {
  if (reading.kind !== "send-after-close" || reading.cause !== "close") return true;
  const interruptions = channel.source.calls.filter((call) =>
    /(?:addEventListener|\bon|once|setTimeout)$/.test(channel.source.text(call.callee)),
  );
  const closing = channel.reach(other ? [other] : []);
  return interruptions.some((call) => call.arguments.some((argument) => closing.has(argument)));
}

/** The sends that can come after the end even when the subscriptions are stopped. */
function unprotectedSends(channel: Channel, subscriptions: readonly Subscription[]): Call[] {
  const { source } = channel;
  return channel.sends.filter((send) => {
    const owner = ownerOf(send);
    if (!owner) return true;
    const isCallback = subscriptions.some(({ callback }) => callback === owner);
    if (!isCallback && owner !== channel.hook("start")) return true;
    const loop = localLineage(send).findLast(isLoop) ?? send;
    return source.ownedBy(owner.body).some((node) => isPause(node) && !precedes(loop, node));
  });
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
    if (isArrowResult(step) && channel.library.close[0]?.startsWith("await")) proposal.beforeResult(step, stop);
    else proposal.justBefore(step, stop);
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
  const proposal = new Proposal(scene);
  const stop = subscription.stopAt(proposal, [step]);
  if (use.pattern.keyword && !isAwaited(at)) proposal.suffix(at, `.catch(() => ${stop.slice(0, -1)})`);
  else proposal.wrap([step], "try", ` catch ${block(stop)}`);
  yield proposal.finish("stopOnFailedSend");
}

/** The last resort for a close that another party may beat: it has nothing to do then, and no data is at stake. */
export function* tolerateClosed(scene: Scene): Candidates {
  const { channel, at, reading } = scene;
  const use = channel.useAt(at);
  const step = soleStepOf(at);
  const isRival = reading.cause !== "close" || reading.other?.task !== reading.at.task;
  const isCrew = reading.other?.site.start === reading.at.site.start && lineage(at).some(repeats);
  if (use?.operation !== "close" || !step || !isRival || isCrew || nextLinkOf(at)) return;
  const proposal = new Proposal(scene);
  const ignore = block("// It has ended already, or its reader has left.");
  if (use.pattern.keyword === "await") proposal.suffix(at, `.catch(() => ${ignore})`);
  else proposal.wrap([step], "try", ` catch ${ignore}`);
  yield proposal.finish("tolerateClosed");
}
