import { type Channel, isBroadcast } from "../../facts/channels.js";
import type { Effects } from "../../facts/effects.js";
import type { Operation } from "../../facts/flow-graph.js";
import { Trait } from "../../facts/summary.js";
import type { Site } from "../../model/place.js";
import { channelCell, lineageOf } from "./channels.js";
import { Contact } from "./contact.js";
import { escape } from "./escape.js";
import { type ChannelCell, Heap } from "./heap.js";
import type { Run, World } from "./run.js";
import type { Reference } from "./value.js";

/** What the index knows of a channel of the run. */
export function declarationOf({ slice, cooperative }: World, { identity }: Readonly<ChannelCell>): Channel | undefined {
  return identity.made && !cooperative ? slice.facts.channels.madeAt(identity.made.by.site) : undefined;
}

/** Whether some code could bear on the slice, and so has to be run. */
export function matters(run: Run, contact: Contact, isAnswerUsed: boolean): boolean {
  const { slice } = run.world;
  if (!contact.seesKnownValue && slice.isSelfContained(contact.effects)) return false;
  const isInSlice = (part: Effects): boolean => slice.isLedToBy(part) || slice.isGuardedBy(part, isAnswerUsed);
  // Any channel may be closed twice, wherever it came from.
  const { own, routine, traits } = contact.effects;
  const isCloser =
    routine !== undefined && own.traits & Trait.closes && !(traits & (Trait.cycles | Trait.blocks | Trait.spawns));
  return Boolean(isCloser) || contact.parts.some(isInSlice) || touchesChannel(run, contact);
}

/** Whether some code could touch a channel that the run has made, or something that orders its tasks. The index
 * knows a channel only by where it is made, so `isOwnReachAll` is for code that makes more of the same. */
export function touchesChannel(run: Run, contact: Contact, isOwnReachAll = false): boolean {
  if (run.world.cooperative && ordersTasks(contact)) return true;
  if (contact.waitsOnNil || (contact.meetsWaiters && !(contact.effects.traits & Trait.cycles))) return true;
  return (isOwnReachAll ? [...contact.channels] : run.state.heap.channels()).some((channel) =>
    isAffected(run, contact, channel),
  );
}

/** Timers, listeners, promises and exceptions order a script's tasks without any channel in sight. */
function ordersTasks({ effects, parts, meetsRuntime }: Contact): boolean {
  const { traits, own, routine } = effects;
  // A region's own `throw` is a jump, which is tried apart.
  if (traits & Trait.callsRuntime || (traits & Trait.throws && (routine || !(own.traits & Trait.throws)))) return true;
  if (!(traits & Trait.awaits)) return false;
  // Only a wait for unseen work has a stand-in. A call is entered, and its own regions are stepped over.
  const isSeenWork = (part: Effects): boolean =>
    part !== effects && (part.traits & (Trait.callsRuntime | Trait.awaits)) !== 0;
  const callsOut = (traits & (Trait.callsUnseen | Trait.dispatches)) !== 0;
  return routine !== undefined || !callsOut || meetsRuntime || parts.some(isSeenWork);
}

function isAffected({ world, state }: Run, contact: Contact, reference: Reference): boolean {
  const cell = channelCell(state.heap, reference);
  const channel = cell && declarationOf(world, cell);
  if (!cell || !world.slice.includes(channel)) return false;
  const isReached = contact.channels.has(reference);
  const { slice } = world;
  const leadsTo = (operations: readonly Operation[]): boolean =>
    contact.parts.some((part) => slice.leadsTo(part, operations));
  const clock = cell.identity.made?.expression.clock;
  // A ticker that is stopped is not closed, so a loop that waits for its end is left behind.
  if (clock) {
    const isDrained = clock === "ticker" && channel?.operations.some(isDrain) === true;
    return isDrained && (isReached || leadsTo(slice.operationsOn(channel)));
  }
  if (cell.escaped) {
    const harmful = cell.closed ? Trait.operates : Trait.closes;
    if (isReached && (channel ? contact.effects.own.traits : contact.effects.traits) & harmful) return true;
    return channel !== undefined && leadsTo(slice.hazardsOn(channel));
  }
  const isFollowed = !channel?.fields.length || !(contact.effects.traits & Trait.cycles);
  if (isReached && isFollowed && !isOnlyWatched(world, contact, cell)) return true;
  return channel !== undefined && !mayExpire(state.heap, reference) && leadsTo(slice.operationsOn(channel));
}

function isDrain({ statement }: Operation): boolean {
  return statement?.kind === "receive" && statement.draining === true;
}

/** Code that is stepped over may find a channel in a field by a way that the run has lost. */
export function mayBeServedBy(world: World, contact: Contact, cell: Readonly<ChannelCell>): boolean {
  const channel = cell.escaped ? undefined : declarationOf(world, cell);
  if (!channel?.fields.length || cell.identity.made?.expression.clock) return false;
  return channel.operations.some(
    (each) => (each.kind !== "receive" || !isBroadcast(channel)) && runs(world, contact, each),
  );
}

function isClose({ kind }: Operation): boolean {
  return kind === "close";
}

function runs({ slice }: World, { parts }: Contact, { routine }: Operation): boolean {
  return parts.some((part) => slice.facts.effects.runs(part, routine));
}

/** The code only waits for the channel to be closed, which changes nothing for anyone else. */
export function isOnlyWatched(world: World, contact: Contact, cell: Readonly<ChannelCell>): boolean {
  const channel = declarationOf(world, cell);
  return (
    channel !== undefined &&
    channel.fields.length > 0 &&
    !channel.leaks &&
    !channel.isContained &&
    isBroadcast(channel) &&
    !(contact.effects.own.traits & Trait.closes) &&
    !channel.operations.some((each) => isClose(each) && runs(world, contact, each))
  );
}

/** Whether a channel may end by itself, as a context with a deadline or an unknown parent does. */
export function mayExpire(heap: Heap, channel: Reference): boolean {
  return lineageOf(heap, channel).some((each) => {
    const cell = channelCell(heap, each);
    return !cell || cell.escaped || cell.identity.made?.expression.clock !== undefined;
  });
}

/** An operation on an unknown channel may be on one of ours that the run has lost track of, which is then served. */
export function noteUnknownOperand(run: Run, site: Site): void {
  const { world, state } = run;
  for (const reference of world.cooperative ? [] : state.heap.channels()) {
    const cell = channelCell(state.heap, reference);
    const channel = cell && !cell.escaped ? declarationOf(world, cell) : undefined;
    if (channel?.kind === "make" && channel.fields.length > 0 && channel.operations.some((each) => each.site === site))
      escape(run, reference);
  }
}
