import type { Channel } from "../facts/channels.js";
import type { Facts } from "../facts/index.js";
import { isGuardedAgainst, joinsFirst, locksHeld } from "../facts/order.js";
import { before, outward } from "../facts/positions.js";
import { summaryOfStatement, Trait } from "../facts/summary.js";
import type { Statement } from "../model/statement.js";
import { historyOf, shareTask, type Way } from "../facts/ways.js";
import { type ChannelCheck, type Inference, operationsOf } from "./inference.js";

/** One task closes a channel without waiting for another that sends on it, or telling it. */
export const findLateSends: ChannelCheck = (channel, facts, intent) => {
  const sends = operationsOf(channel, "send");
  if (channel.kind !== "make" || sends.length === 0) return [];
  const closers = operationsOf(channel, "close").flatMap((close) => {
    const ways = facts.waysTo(close).filter(isSure);
    // The last sender may well close.
    const isSender = sends.some((send) => send.routine === close.routine || shareTask(ways, facts.waysTo(send)));
    // One caller that waits first shows how the close is meant to be used.
    const isOrdered = ways.some((way) => joinsFirst(facts, way.origin === "spawn" ? historyOf(facts, way) : way.legs));
    return isSender || isOrdered ? [] : ways.filter(({ top }) => !intent.isMain(top));
  });
  if (closers.length === 0) return [];
  return sends.flatMap((send): Inference[] => {
    const races = facts
      .waysTo(send)
      .filter(isSure)
      .flatMap((sender) =>
        closers.filter((closer) => mayRace(facts, channel, sender, closer)).map((closer) => ({ sender, closer })),
      );
    const race = races.find(isCertain) ?? races[0];
    if (!race) return [];
    const { sender, closer } = race;
    const story = [
      [closer, "closes"],
      [sender, "sends too late"],
    ] as const;
    return [{ kind: "send-after-close", cause: "close", at: sender, other: closer, certain: isCertain(race), story }];
  });
};

/** A caller may know not to send after the close, and a call before the close may take the channel away from the sender. */
function isCertain({ sender, closer: { legs } }: { readonly sender: Way; readonly closer: Way }): boolean {
  const isLeftRunning = legs.some(({ routine }) => routine === sender.start?.routine);
  return sender.origin === "spawn" && (isLeftRunning || !legs.slice(0, 1).flatMap(before).some(callsAnything));
}

/** Nothing says when a callback runs. */
function isSure({ legs }: Way): boolean {
  return !legs.some(({ isCallback }) => isCallback);
}

function mayRace(facts: Facts, channel: Channel, sender: Way, closer: Way): boolean {
  const isInMaker = ({ legs }: Way): boolean => legs.some(({ routine }) => routine === channel.routine);
  // The function that makes a channel has it to itself, but for the tasks that it starts before it closes.
  if (isInMaker(sender)) return false;
  const start = sender.start && outward(sender.start).at(-1)?.statement;
  const isLeftRunning = closer.legs.some((leg) => start && before(leg).includes(start));
  if (isInMaker(closer) ? !isLeftRunning || sender.origin !== "spawn" : !isOnOneField(closer, sender)) return false;
  const isLocked = locksHeld(sender.legs, true).length > 0 && closer.legs.flatMap(before).some(callsAnything);
  return !isLocked && !facts.waysTo(closer.operation).some(({ legs }) => isGuardedAgainst(facts, sender.legs, legs));
}

/** The index knows a channel by where it is made, so two operations may be on different ones. A field ties them. */
function isOnOneField(closer: Way, sender: Way): boolean {
  const [closed, sent] = [closer, sender].map(({ operation }) => operation.statement?.channel);
  return closed?.kind === "field" && (sent?.kind !== "field" || sent.owner?.declaration === closed.owner?.declaration);
}

function callsAnything(statement: Statement): boolean {
  const { calls, traits } = summaryOfStatement(statement);
  return calls.length > 0 || (traits & Trait.dispatches) !== 0;
}
