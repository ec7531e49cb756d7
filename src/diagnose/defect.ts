import type { ChannelIdentity } from "../explore/machine/heap.js";
import { type Action, type Event, eventsOf } from "../explore/machine/trace.js";
import type { ChannelFacts, Party, Reading } from "../model/finding.js";
import { placeKey, type Site, textOf } from "../model/place.js";

/** What one run shows to be wrong. */
export interface Defect {
  /** Equal for the same thing going wrong at the same place, in whichever run. */
  readonly key: string;
  /** Equal for the faults that follow one close. */
  readonly origin?: string | undefined;
  readonly reading: Reading;
  /** A more general way to put it. */
  readonly fallback?: Reading | undefined;
  readonly channel: ChannelIdentity | undefined;
  /** However the run came this far, the fault follows. */
  readonly isInevitable?: boolean | undefined;
  /** It is possible at best, however few conditions it rests on. */
  readonly isDoubtful?: boolean;
  /** The operation itself, where the reading points at its `select`. */
  readonly operation: Site;
  readonly trace: Event | undefined;
  /** The operations that follow the trace and do not succeed, the defect's own last. */
  readonly outcome: readonly Attempt[];
}

export interface Attempt {
  readonly party: Party;
  readonly taskName: string;
  readonly action: string;
  readonly role?: "sends" | "receives" | "closes" | undefined;
}

export function keyOf({ kind, at }: Reading): string {
  return `${kind} ${placeKey(at.site)}`;
}

export function eventsOn(trace: Event | undefined, channel: ChannelIdentity | undefined): Event[] {
  return channel ? eventsOf(trace).filter((event) => event.channel === channel) : [];
}

export const RECEIVING: readonly Action[] = ["receives", "finds it closed", "takes another case"];

export function channelFacts({ channel, operation, trace, outcome }: Defect): ChannelFacts {
  const events = eventsOn(trace, channel);
  const parties = (role: Attempt["role"], actions: readonly Action[]): Party[] => {
    const all = [
      ...events.filter(({ action }) => actions.includes(action)),
      ...outcome.filter((each) => each.role === role),
    ];
    return [...new Map(all.map(({ party }) => [`${String(party.task)} ${placeKey(party.site)}`, party])).values()];
  };
  const made = channel?.made?.by.site;
  return {
    name: nameOf(operation, ...events.map(({ party }) => party.site)),
    made,
    capacity: made && channel.capacity,
    senders: parties("sends", ["sends"]),
    receivers: parties("receives", RECEIVING),
    closers: parties("closes", ["closes", "fails it", "cancels"]),
  };
}

export function nameOf(site: Site, ...others: readonly Site[]): string {
  return [site, ...others].find(({ subject }) => subject)?.subject ?? textOf(site).split("\n", 1).join("").slice(0, 40);
}
