import type { Party } from "../model/finding.js";
import { channelCell, type Offer } from "../explore/machine/channels.js";
import { Heap, type ChannelIdentity } from "../explore/machine/heap.js";
import { currentLine, ROOT_TASK, topFrame } from "../explore/machine/state.js";
import { partyOn } from "../explore/machine/trace.js";
import { isNullish } from "../explore/machine/value.js";
import type { Blocked } from "./blocked.js";

/** A task that is blocked on a channel of the user's, and so could be reported. */
export interface Blockage extends Blocked {
  /** In a select, the case that says most about what the task wants. */
  readonly offer: Offer;
  /** Absent when it is nil. */
  readonly channel: ChannelIdentity | undefined;
  readonly role: "send" | "drain" | "receive";
  /** At the operation, and at the `select` if there is one. */
  readonly party: Party;
  readonly at: Party;
  /** A worker that waits for its next piece of work. */
  readonly isIdle: boolean;
}

export function isBlockage(blocked: Blocked): blocked is Blockage {
  return "offer" in blocked;
}

export function isSend(offer: Offer): boolean {
  return offer.case.operation.kind === "send";
}

export function withBlockage(heap: Heap, blocked: Blocked): Blocked | Blockage {
  const { task } = blocked;
  const offer = mainOffer(heap, blocked);
  if (!offer) return blocked;
  const { operation } = offer.case;
  const channel = channelCell(heap, offer.channel)?.identity;
  const party = partyOn(task, operation.site, channel);
  const at = partyOn(task, offer.select.site, channel);
  if (!party || !at) return blocked;
  const role = operation.kind === "send" ? "send" : (operation.draining ?? party.site.draining) ? "drain" : "receive";
  const loops = task.frames.some((frame) => !frame.code.routine.place.file.builtin && currentLine(frame).repeating);
  const bringsWork = channel !== undefined && (role === "drain" || !channel.made?.expression.clock);
  return {
    ...blocked,
    offer,
    channel,
    role,
    party,
    at,
    isIdle: loops && bringsWork && role !== "send" && task.id !== ROOT_TASK,
  };
}

function mainOffer(heap: Heap, { task, offers }: Blocked): Offer | undefined {
  const real = offers.filter(({ channel }) => {
    const cell = channelCell(heap, channel);
    return cell && !cell.identity.made?.expression.internal;
  });
  const carriesData = ({ case: { operation } }: Offer): boolean => operation.kind === "send" || !operation.signal;
  const nil = topFrame(task).code.routine.place.file.builtin
    ? undefined
    : offers.find(({ channel }) => isNullish(channel));
  return real.find(isSend) ?? real.find(carriesData) ?? real[0] ?? nil;
}
