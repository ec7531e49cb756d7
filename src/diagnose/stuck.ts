import { channelCell, offersOf } from "../explore/machine/channels.js";
import type { World } from "../explore/machine/run.js";
import {
  currentLine,
  type Frame,
  isRepeating,
  ROOT_TASK,
  State,
  type Task,
  topFrame,
} from "../explore/machine/state.js";
import { eventsOf } from "../explore/machine/trace.js";
import { Trait } from "../facts/summary.js";
import type { Party, Reading } from "../model/finding.js";
import { contains, type Site } from "../model/place.js";
import type { Root } from "../model/program.js";
import { sameReference } from "../model/references.js";
import { causesAmong } from "./blame.js";
import { type Blockage, isBlockage, isSend, withBlockage } from "./blockage.js";
import { type Blocked, blockedForGood, couldFree, partyAtPause } from "./blocked.js";
import { type Attempt, type Defect, eventsOn, keyOf, RECEIVING } from "./defect.js";

/** The defects of a state whose blocked tasks stay blocked: one for each cause, none for what follows from it. */
export function stuckDefects(state: State, world: World): Defect[] {
  const { root } = world;
  if (!state.tasks.some(({ status }) => status === "waiting")) return [];
  const blocked = blockedForGood(state, world)
    .filter(({ task }) => !isParked(task, state, root))
    .map((each) => withBlockage(state.heap, each));
  return causesAmong(blocked, state, root)
    .filter((cause) => holdsForTrueSizes(cause, state, root) && !releasesOnReport(cause, state, world))
    .map((cause) => defectOf(cause, blocked, state, world));
}

function isParked(task: Task, state: State, root: Root): boolean {
  const pause = currentLine(topFrame(task)).instruction;
  if (pause.op !== "communicate") return false;
  if (!pause.parks)
    return root.kind === "main" && task.id === ROOT_TASK && state.calledUnseen && awaitsOnlyContext(task, state);
  if (pause.parks === "plainly" || task.id !== ROOT_TASK) return true;
  // Waiting for ever makes sense only while something else goes on, and never in a test, which has to end.
  const isAnythingGoingOn = state.tasks.length > 1 || state.calledUnseen || state.guessedLength;
  // A fake that tests use may be there to hang.
  return !root.isTest && (isAnythingGoingOn || root.kind === "test");
}

/** As a server's `main` does with `<-ctx.Done()`, though only its own return would cancel the context. */
function awaitsOnlyContext(task: Task, { heap }: State): boolean {
  return offersOf(heap, task).every(({ channel, case: { operation } }) => {
    const made = channelCell(heap, channel)?.identity.made?.expression;
    return !operation.site.file.builtin && made?.site.file.builtin === true && !made.clock;
  });
}

function holdsForTrueSizes({ role, channel }: Blockage, state: State, root: Root): boolean {
  if (role === "send") return !channel?.guessed;
  // A program or a test has one input, which we did not see, and it may count on how long that is.
  const hasFixedInput = root.kind === "main" || root.kind === "test";
  return role === "drain" || !(hasFixedInput && state.guessedLength);
}

/** A task frees one of its own slots when unseen code reports back, which that does only for work that took a slot. */
function releasesOnReport({ role, offer, channel, task, party }: Blockage, state: State, { slice }: World): boolean {
  const { operation } = offer.case;
  if (role !== "receive" || !channel?.capacity || operation.kind !== "receive" || operation.value) return false;
  const takesSlots = slice.facts.channels
    .operationsIn(party.routine)
    .some(({ statement }) => statement?.kind === "send" && sameReference(statement.channel, operation.channel));
  return (
    takesSlots &&
    eventsOf(state.trace).some((each) => each.party.task === task.id && each.action === "receives" && !each.channel)
  );
}

function defectOf(cause: Blockage, blocked: readonly Blocked[], state: State, world: World): Defect {
  const { channel, party } = cause;
  const reading = readingOf(cause, blocked, state, world);
  const general: Reading = { ...reading, kind: "deadlock", cause: channel ? "no-partner" : "nil-channel" };
  const involved = blocked.filter((each) => couldFree(each, cause) || couldFree(cause, each));
  return {
    key: keyOf(reading),
    reading,
    fallback: reading.kind === "deadlock" ? undefined : general,
    channel,
    isDoubtful: isBelied(cause, state, world.root),
    operation: party.site,
    trace: state.trace,
    outcome: [...involved, cause].flatMap((each) => attemptOf(each, cause) ?? []),
  };
}

/**
 * A test that hung of its own accord would have been noticed, so the unseen code that it calls must know better. And what
 * a test leaves behind when its own timeout fires does no harm, and its buffers are large enough for what it expects.
 */
function isBelied(
  { task, at, role, channel }: Blockage,
  { calledForeign, hasTimedOut }: State,
  { routine, kind, isTest }: Root,
): boolean {
  if (kind !== "test" || !calledForeign) return false;
  if (task.id === ROOT_TASK) return isTest === true && !hasTimedOut && contains(routine.place, at.site);
  const overflows = role === "send" && Boolean(channel?.capacity) && isRepeating(task);
  return (hasTimedOut || overflows) && at.routine.place.file === routine.place.file;
}

function attemptOf(blocked: Blocked, cause: Blockage): Attempt | undefined {
  const taskName = blocked.task.name;
  const action = blocked === cause ? "blocks forever" : "waits";
  if (isBlockage(blocked)) {
    const role = blocked.role === "send" ? "sends" : "receives";
    return { party: blocked.party, taskName, action, role: blocked.channel === cause.channel ? role : undefined };
  }
  const party = partyAtPause(blocked);
  return party && { party, taskName, action };
}

function readingOf(cause: Blockage, blocked: readonly Blocked[], state: State, world: World): Reading {
  const { at, channel, role, task } = cause;
  if (!channel) return { kind: role === "drain" ? "unclosed-range" : "deadlock", cause: "nil-channel", at };

  if (role === "drain" && channel.made?.expression.clock)
    return { kind: "unclosed-range", cause: "ticker-stopped", at };

  const otherSide = role === "send" ? RECEIVING : ["sends"];
  const last = eventsOn(state.trace, channel).findLast(({ action }) => otherSide.includes(action))?.party;
  // A script's closures and promises keep a channel within reach long after its consumer is done with it.
  const hasLeft = (each: Blocked): boolean =>
    role === "send" && last !== undefined && cause.offer.case.operation.site.file.builtin === true && !isBlockage(each);
  const partner = blocked.find((each) => wouldBePartner(each, cause, world) && !hasLeft(each));
  const other = partner && partyAtPause(partner);
  if (other) return { kind: "deadlock", cause: isBlockage(partner) ? "cycle" : "partner-waits", at, other };

  if (role === "drain") {
    const exit = earlyExit(state, world, last, task);
    return { kind: "unclosed-range", cause: exit ? "close-skipped" : "never-closed", at, other: exit ?? last };
  }
  const isLeft = role === "send" && task.id !== ROOT_TASK;
  return { kind: isLeft ? "leaked-sender" : "deadlock", cause: "no-partner", at, other: last };
}

/** Whether a task would come to the other side of the channel, were it not blocked itself. */
function wouldBePartner(blocked: Blocked, cause: Blockage, { lookahead }: World): boolean {
  const isOnSameSide = blocked.offers.some(
    (each) => each.channel === cause.offer.channel && isSend(each) === isSend(cause.offer),
  );
  if (isOnSameSide || !couldFree(blocked, cause) || (cause.role === "send" && onlyCloses(blocked))) return false;
  const mayClose = ({ code, line }: Frame): boolean =>
    !code.routine.place.file.builtin && lookahead.liesAhead(code, line, "closes");
  // The runtime of a script closes channels of its own all the time, so there the lookahead says nothing.
  return (
    cause.role !== "drain" || (!cause.offer.case.operation.site.file.builtin && blocked.task.frames.some(mayClose))
  );
}

/** As in `wg.Wait(); close(ch)`: the task has the channel, but would never receive from it. */
function onlyCloses({ task, offers }: Blocked): boolean {
  const own = task.frames.filter(({ code }) => !code.routine.place.file.builtin);
  const ahead = own.flatMap(({ code, line }) => code.lines.slice(line + 1).map(({ instruction }) => instruction.op));
  const isInLoop = own.some((frame) => currentLine(frame).repeating);
  return (
    offers.length === 0 &&
    !isInLoop &&
    task.id !== ROOT_TASK &&
    !ahead.some((op) => op === "communicate" || op === "call" || op === "spawn")
  );
}

/** The `return` or `throw` by which a producer left a routine that would have closed. */
function earlyExit(state: State, { slice }: World, sender: Party | undefined, consumer: Task): Party | undefined {
  const events = eventsOf(state.trace);
  const since = events.slice(events.findLastIndex(({ party }) => party === sender) + 1);
  return since.findLast(({ action, party }) => {
    if (party.task === consumer.id || (sender && party.task !== sender.task && party.routine !== sender.routine))
      return false;
    const { traits } = slice.facts.effects.of(party.routine);
    return action === "throws" || (action === "returns" && (traits & (Trait.closes | Trait.dispatches)) !== 0);
  })?.party;
}

/** Where tasks wait for ever on a lock or a wait group. */
export function hangsIn(state: State, world: World): Site[] {
  if (!state.tasks.some((task) => currentLine(topFrame(task)).instruction.op === "wait")) return [];
  return blockedForGood(state, world).flatMap((each) => (each.offers.length === 0 && partyAtPause(each)?.site) || []);
}
