import { type Cursor, distinct } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { DONE, PairedVariable } from "../parts/paired-variable.js";
import { giveUpOn, plainSend, sendOr } from "../parts/sending.js";
import type { Fault, Participant } from "../reading/fault.js";
import { isEndless, loopsAround } from "../reading/loops.js";
import { callOf, isRecursive, statementOfCall } from "../reading/operations.js";
import { isReadOnlyByOwner } from "../reading/ownership.js";
import { isSame, referenceOf } from "../reading/reference.js";
import type { Repairs } from "../suggestions.js";
import { closeAtEndOf } from "./move-close.js";

/** Makes each send of the senders' functions give up once the channel's done channel is closed. */
function watch(draft: Draft, doneAt: PairedVariable["at"], senders: readonly Participant[]): void {
  const watched = new Set<Cursor["node"]>();
  for (const sender of senders) {
    const sends = sender.cursor.function?.findOwn("SendStmt") ?? [];
    const alike = sends.filter((send) => isSame(referenceOf(send, send.node.chan), sender.channel));
    for (const cursor of distinct<Cursor>([sender.cursor, ...alike]).filter(({ node }) => !watched.has(node))) {
      watched.add(cursor.node);
      giveUpOn(draft, { ...sender, cursor }, doneAt(cursor, sender.channel));
    }
  }
}

/** For a receiver that closes the channel to say that it wants no more. */
export function* closeDoneInstead({ at, senders, made }: Fault): Repairs {
  const [statement, call, sender] = [statementOfCall(at.cursor), callOf(at.cursor), senders[0]];
  if (!statement || !call || !sender) return;
  // A receiver that goes on reading needs the sender to close the channel.
  for (const senderCloses of [false, true]) {
    const draft = new Draft(statement);
    const done = new PairedVariable(draft, {
      ...DONE,
      parameterType: (cursor) => (cursor.function?.contains(call) ? "chan<- struct{}" : "<-chan struct{}"),
    });
    draft.edit(call, call.node, `close(${done.at(call, at.channel)})`);
    if (senderCloses) closeAtEndOf(draft, sender, made);
    watch(draft, (cursor, channel) => done.at(cursor, channel), senders);
    yield* draft.finish("stopWithDone");
  }
}

/** A close inside the receiving loop is surely meant to stop the sender, and a repair should keep that meaning. */
export function stopMidway(fault: Fault): Repairs {
  return loopsAround(fault.at.cursor).some((loop) => fault.receivers.some(({ cursor }) => loop.contains(cursor)))
    ? closeDoneInstead(fault)
    : [];
}

/**
 * For a function that starts its senders and may return before it has heard them out. With no buffer, no send could
 * succeed after that. With one, a sender that used to finish its work might now be stopped.
 */
export function* stopOnReturn({ at, senders, capacity }: Fault): Repairs {
  if (capacity !== 0 && mayHaveWorkLeft(at)) return;
  const draft = new Draft(at.cursor);
  const done = new PairedVariable(draft, { ...DONE, closedOnReturnFor: isReadOnlyByOwner });
  watch(draft, (cursor, channel) => done.at(cursor, channel), [at, ...senders]);
  yield* draft.finish("stopWithDone");
}

export function mayHaveWorkLeft({ cursor }: Participant): boolean {
  const loops = loopsAround(cursor);
  return loops.length > 0 ? !loops.some(isEndless) : cursor.function !== undefined && isRecursive(cursor.function);
}

/** For a hint that goes into an object's small buffer. A `default` evaluates the same operands, and may lose the value. */
export function* dropWhenFull({ at, receivers, capacity, names }: Fault): Repairs {
  const send = plainSend(at.cursor);
  // What a loop sends to itself is work that it has put off, and no hint.
  if (receivers.some(({ task }) => task === at.task)) return;
  if (!send || capacity !== 1 || !at.channel?.fields.length) return;
  const draft = new Draft(send);
  sendOr(draft, send, "default:");
  yield* draft.finish("dropWhenFullChoice", names);
}
