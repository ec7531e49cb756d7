import type { Party, Reading } from "../../model/finding.js";
import { footprintOf } from "../code/footprint.js";
import { channelCell, type Offer } from "../machine/channels.js";
import { reachableFrom, type ChannelIdentity } from "../machine/heap.js";
import type { World } from "../machine/run.js";
import { currentLine, ROOT_TASK, topFrame, type State, type Task } from "../machine/state.js";
import { eventsOf, partyOf, partyOn } from "../machine/trace.js";
import { awaitedBy, blockedForGood, couldFree, type Blocked } from "./blocked.js";
import { eventsOn, keyOf, RECEIVING, type Attempt, type Defect } from "./defect.js";

/** How likely a blocked operation is to be the cause, when tasks wait for each other. */
const Blame = { idleLoop: 0, rootReceive: 1, receive: 2, drain: 3, send: 4 } as const;

/** A task that is blocked on a channel of the user's. */
interface Suspect {
  readonly blocked: Blocked;
  readonly offer: Offer;
  readonly channel: ChannelIdentity | undefined;
  /** At the operation, and at the `select` if there is one. */
  readonly party: Party;
  readonly at: Party;
  readonly blame: number;
  /** It waits for its next piece of work. */
  readonly isIdle: boolean;
}

/** The defects of a state whose blocked tasks stay blocked: one for each cause, none for what follows from it. */
export function stuckDefects(state: State, world: World): Defect[] {
  if (!state.tasks.some(({ status }) => status === "waiting")) return [];
  const blocked = blockedForGood(state).filter(({ task }) => !parksOnPurpose(task, world));
  const awaited = new Map(blocked.map((each) => [each, awaitedBy(each, blocked)]));
  const all = blocked.flatMap((each) => suspectOf(state, each) ?? []);
  const idle = new Set(all.filter((each) => mayIdle(state, world, each)).map((each) => each.blocked));
  const isMissed = (worker: Blocked): boolean =>
    blocked.some(
      (other) =>
        !idle.has(other) &&
        (other.offers.length === 0 || all.some((each) => each.blocked === other) || other.task.id === ROOT_TASK) &&
        awaited.get(other)?.has(worker),
    );
  const suspects = all
    .filter((each) => !idle.has(each.blocked) || isMissed(each.blocked))
    .sort((a, b) => b.blame - a.blame);
  const waitsFor = (a: Suspect, b: Suspect): boolean => awaited.get(a.blocked)?.has(b.blocked) ?? false;
  const causes = suspects.filter((suspect, rank) =>
    suspects.every((other, otherRank) => {
      const sharesNil = !suspect.channel && !other.channel && otherRank < rank;
      return !sharesNil && (!waitsFor(suspect, other) || (waitsFor(other, suspect) && rank < otherRank));
    }),
  );
  return causes.filter((cause) => isProven(state, world, cause)).map((cause) => defectOf(state, cause, blocked, all));
}

/** A test has to end, so it cannot mean to wait for ever on a channel. */
function parksOnPurpose(task: Task, { root }: World): boolean {
  const pause = currentLine(topFrame(task)).instruction;
  return (
    pause.op === "communicate" &&
    pause.parks &&
    (pause.cases.length === 0 || root.kind !== "test" || task.id !== ROOT_TASK)
  );
}

function suspectOf({ heap }: State, blocked: Blocked): Suspect | undefined {
  const { task } = blocked;
  const identityOf = (offer: Offer): ChannelIdentity | undefined => channelCell(heap, offer.channel)?.identity;
  const isBuiltin = topFrame(task).code.routine.place.file.builtin === true;
  const offers = blocked.offers.filter((offer) =>
    identityOf(offer) ? !identityOf(offer)?.made?.expression.internal : !isBuiltin,
  );
  const real = offers.filter(identityOf);
  const offer = real.find(isSend) ?? real.find((each) => !isSignal(each)) ?? real[0] ?? offers[0];
  if (!offer) return undefined;
  const channel = identityOf(offer);
  const party = partyOn(task, offer.case.operation.site, channel);
  const at = partyOn(task, offer.select.site, channel);
  if (!party || !at) return undefined;
  const loops = task.frames.some((frame) => !frame.code.routine.place.file.builtin && currentLine(frame).repeating);
  const isIdle =
    loops && channel !== undefined && !channel.made?.expression.clock && task.id !== ROOT_TASK && !offers.some(isSend);
  const receive = isIdle ? Blame.idleLoop : task.id === ROOT_TASK ? Blame.rootReceive : Blame.receive;
  const blame = isSend(offer) ? Blame.send : isDraining(offer, party) ? Blame.drain : receive;
  return { blocked, offer, channel, party, at, blame, isIdle };
}

function isSend(offer: Offer): boolean {
  return offer.case.operation.kind === "send";
}

function isSignal({ case: { operation } }: Offer): boolean {
  return operation.kind === "receive" && operation.signal === true;
}

function isDraining({ case: { operation } }: Offer, party: Party): boolean {
  return operation.kind === "receive" && (operation.draining === true || party.site.draining === true);
}

/** A worker may idle for as long as the process lives, if the process started it or it serves a global. */
function mayIdle(state: State, { root }: World, { isIdle, offer }: Suspect): boolean {
  return isIdle && (root.kind !== "function" || reachableFrom(state.heap, state.globals.values()).has(offer.channel));
}

/** Whether the blockage would hold for the true sizes of what was guessed. */
function isProven(state: State, { root }: World, { offer, channel, blame }: Suspect): boolean {
  if (isSend(offer)) return !channel?.guessed;
  // A program or a test has one input, which we did not see, and it may count on how long that is.
  const hasFixedInput = root.kind === "main" || root.kind === "test";
  return blame === Blame.drain || !(hasFixedInput && state.guessedLength);
}

function defectOf(state: State, suspect: Suspect, blocked: readonly Blocked[], suspects: readonly Suspect[]): Defect {
  const { channel, party } = suspect;
  const reading = readingOf(state, suspect, blocked, suspects);
  const fallback: Reading | undefined =
    reading.kind === "deadlock"
      ? undefined
      : { ...reading, kind: "deadlock", cause: reading.cause === "nil-channel" ? reading.cause : "no-partner" };
  const attemptOf = (each: Blocked): Attempt[] => {
    const other = suspects.find((candidate) => candidate.blocked === each);
    const waiter = other?.party ?? waiterOf(each.task);
    const role = other && other.channel === channel ? (isSend(other.offer) ? "sends" : "receives") : undefined;
    const action = each === suspect.blocked ? "blocks forever" : "waits";
    return waiter ? [{ party: waiter, taskName: each.task.name, action, role }] : [];
  };
  const involved = blocked.filter((each) => couldFree(each, suspect.blocked) || couldFree(suspect.blocked, each));
  const outcome = [...involved, suspect.blocked].flatMap(attemptOf);
  return { key: keyOf(reading), reading, fallback, channel, operation: party.site, trace: state.trace, outcome };
}

function waiterOf(task: Task): Party | undefined {
  const pause = currentLine(topFrame(task)).instruction;
  return pause.op === "wait" || pause.op === "communicate" ? partyOf(task, pause.site) : undefined;
}

function readingOf(state: State, suspect: Suspect, blocked: readonly Blocked[], suspects: readonly Suspect[]): Reading {
  const { at, channel, offer, blame } = suspect;
  const { task } = suspect.blocked;
  if (!channel) return { kind: blame === Blame.drain ? "unclosed-range" : "deadlock", cause: "nil-channel", at };

  const isOnSameSide = (each: Blocked): boolean =>
    each.offers.some((other) => other.channel === offer.channel && isSend(other) === isSend(offer));
  const holders = blocked.filter((each) => couldFree(each, suspect.blocked) && !isOnSameSide(each));
  const holder = holders.find((each) => blame !== Blame.drain || mayClose(each.task));
  const other = holder && waiterOf(holder.task);
  if (holder && other) {
    const isOnChannel = suspects.some((each) => each.blocked === holder);
    return { kind: "deadlock", cause: isOnChannel ? "cycle" : "partner-waits", at, other };
  }
  const partner = eventsOn(state.trace, channel).findLast(({ action }) =>
    isSend(offer) ? RECEIVING.includes(action) : action === "sends",
  )?.party;
  if (blame === Blame.drain) {
    const exit = earlyExit(state, partner, task);
    return { kind: "unclosed-range", cause: exit ? "close-skipped" : "never-closed", at, other: exit ?? partner };
  }
  return {
    kind: isSend(offer) && task.id !== ROOT_TASK ? "leaked-sender" : "deadlock",
    cause: "no-partner",
    at,
    other: partner,
  };
}

function mayClose({ frames }: Task): boolean {
  return frames.some(
    ({ code: { routine } }) =>
      !routine.place.file.builtin &&
      footprintOf(routine).traits.has("closes") &&
      !footprintOf(routine).traits.has("callsRuntime"),
  );
}

/** The `return` or `throw` by which a producer left a routine that would have closed. */
function earlyExit(state: State, sender: Party | undefined, consumer: Task): Party | undefined {
  const events = eventsOf(state.trace);
  const since = events.slice(events.findLastIndex(({ party }) => party === sender) + 1);
  return since.findLast(({ action, party }) => {
    if (party.task === consumer.id || (sender && party.task !== sender.task && party.routine !== sender.routine))
      return false;
    const { traits } = footprintOf(party.routine);
    return action === "throws" || (action === "returns" && (traits.has("closes") || traits.has("dispatches")));
  })?.party;
}
