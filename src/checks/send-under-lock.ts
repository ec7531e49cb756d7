import type { Channel } from "../facts/channels.js";
import type { Goal } from "../facts/effects.js";
import type { Facts } from "../facts/index.js";
import { locksHeld, setIn, testedOn } from "../facts/order.js";
import { isOpenEnded, loopsAround } from "../facts/positions.js";
import { ownUseOf, type Slot } from "../facts/summary.js";
import { isRepeated, shareTask, type Way } from "../facts/ways.js";
import { capacityOf, type ChannelCheck, isPlain, operationsOf } from "./inference.js";

/** A larger one is its author's way to say "unbounded". */
const LARGEST_BUFFER_THAT_FILLS = 100_000;

/** A send under a lock that the only receiver takes between two receives. */
export const findSendsUnderLock: ChannelCheck = (channel, facts) => {
  const [receive, another] = operationsOf(channel, "receive");
  if (channel.kind !== "make" || channel.fields.length === 0 || channel.isPublic || !receive || another) return [];
  const receivers = facts.waysTo(receive);
  const [receiver] = receivers;
  if (!receiver || !receive.repeats) return [];
  const sender = operationsOf(channel, "send")
    .filter(isPlain)
    .flatMap((send) => facts.waysTo(send))
    .find(
      (way) =>
        !shareTask([way], receivers) &&
        mayFindItFull(facts, channel, way) &&
        locksHeld(way.legs).some((lock) => takes(facts, receiver, lock)),
    );
  if (!sender) return [];
  const story = [
    [receiver, "waits for the lock"],
    [sender, "blocks forever"],
  ] as const;
  return [{ kind: "deadlock", cause: "partner-waits", at: sender, other: receiver, certain: true, story }];
};

/** A buffer fills when its sender can repeat, unless that looks at it, keeps count by a flag, or waits for an answer. */
function mayFindItFull(facts: Facts, channel: Channel, way: Way): boolean {
  const capacity = capacityOf(channel) ?? 1;
  if (capacity === 0 || capacity > LARGEST_BUFFER_THAT_FILLS) return capacity === 0;
  const { routine } = way.operation;
  const limits = new Set([...channel.fields, ...setIn(facts, [routine], { removals: false })]);
  const isLimited = [...testedOn(facts, way.legs.slice(0, 1))].some((cell) => limits.has(cell));
  const awaitsAnswer = facts.channels.operationsIn(routine).some((each) => each.kind === "receive" && isPlain(each));
  return (way.origin !== "spawn" || isRepeated(way)) && !isLimited && !awaitsAnswer;
}

function takes({ effects }: Facts, { legs: [position] }: Way, lock: Slot): boolean {
  const loop = position && loopsAround(position).find(isOpenEnded);
  if (!loop || !("kind" in lock)) return false;
  const goal: Goal = {
    isMetBy: ({ own }) => ownUseOf(own, lock) !== 0,
    isWithin: (each) => effects.useOfField(each, lock.owner, lock.name) !== 0,
    known: new Map(),
  };
  return effects.leadsTo(effects.ofStatement(loop), goal);
}
