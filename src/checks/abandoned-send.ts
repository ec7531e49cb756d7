import { type Channel, isBroadcast } from "../facts/channels.js";
import type { Operation } from "../facts/flow-graph.js";
import type { Facts } from "../facts/index.js";
import { isGuardedAgainst, joinsFirst } from "../facts/order.js";
import { after, loopsAround, mayLeave } from "../facts/positions.js";
import { isRecursive } from "../facts/recursion.js";
import { capturesOf } from "../facts/scope.js";
import { baseOf } from "../model/references.js";
import { isEndless, shareTask, type Way } from "../facts/ways.js";
import type { Statement } from "../model/statement.js";
import { capacityOf, type ChannelCheck, type Inference, isPlain, operationsOf } from "./inference.js";

/** A case of a select by which a receiver gives up. */
interface Exit {
  readonly receiver: Way;
  readonly operation: Operation;
  /** What makes the case ready. Absent for a clock or for unseen code. */
  readonly signal?: Way;
  readonly isTimeout?: boolean;
}

/** A send with no way out, on a channel whose every receiver can give up without the sender's knowing. */
export const findAbandonedSends: ChannelCheck = (channel, facts, intent) => {
  const sends = operationsOf(channel, "send").filter((send) => isPlain(send) && !relaysNothing(facts, send));
  const receives = operationsOf(channel, "receive").filter(({ select }) => !select?.default);
  if (channel.kind !== "make" || sends.length === 0 || receives.length === 0 || receives.some(isPlain)) return [];
  // A reply: each call makes its own channel, and nobody else would wait on it.
  const isReply =
    receives.every(({ routine }) => routine === channel.routine) && !receives.some(({ repeats }) => repeats);
  if ((channel.leaks || channel.isContained) && !isReply) return [];
  const receivers = receives.flatMap((each) => facts.waysTo(each));
  if (receives.some(({ routine }) => intent.isMain(routine))) return [];
  const isShared = channel.fields.length > 0 && !isReply;
  const isQueue = receives.every(({ repeats }) => repeats);
  return sends.flatMap((send): Inference[] => {
    const senders = facts.waysTo(send);
    const candidates = senders
      .filter(
        (sender) =>
          (capacityOf(channel) === 0 || (isQueue && mayFill(facts, channel, sender))) &&
          (isReply || receivers.some(({ top }) => top !== sender.top)),
      )
      .flatMap((sender) => {
        const exits = receives.map((receive) => exitOf(facts, receive, sender, senders, isShared));
        const [exit] = exits;
        return exit && exits.every(Boolean) ? { sender, exit } : [];
      });
    const isCertain = ({ sender, exit }: { readonly sender: Way; readonly exit: Exit }): boolean => {
      if (!isShared) return capacityOf(channel) === 0 && (isReply || !exit.isTimeout);
      // A loop that only a context ends most often lasts as long as the process.
      if (!exit.signal || sender.origin !== "spawn") return false;
      return capacityOf(channel) === 0 || (isEndless(sender) && !waitsBeside(facts, sender));
    };
    const found = candidates.find(isCertain) ?? candidates[0];
    if (!found) return [];
    const { sender, exit } = found;
    const { signal, receiver, operation } = exit;
    return [
      {
        kind: "leaked-sender",
        cause: "no-partner",
        at: sender,
        other: receiver,
        certain: isCertain(found),
        story: [
          ...(signal ? [[signal, signal.operation.kind === "close" ? "closes" : "sends"] as const] : []),
          [receiver, "gives up", operation.site],
          [sender, "blocks forever"],
        ],
      },
    ];
  });
};

/** A buffer is taken to be large enough for any count that has a bound, and so is one whose size is worked out. */
function mayFill(facts: Facts, channel: Channel, sender: Way): boolean {
  const operand = sender.operation.statement?.channel;
  const base = operand && baseOf(operand);
  // A channel that comes with a request is another one each time.
  const { routine } = sender.operation;
  const isFixed =
    base !== undefined && (base === facts.calls.declarationOf(routine).self || capturesOf(routine).includes(base));
  return (
    isFixed &&
    capacityOf(channel) !== undefined &&
    (isEndless(sender) || (channel.fields.length > 0 && sender.origin !== "spawn"))
  );
}

/** It lies in a loop over a channel on which nothing is sent. */
function relaysNothing({ channels }: Facts, { routine, repeats }: Operation): boolean {
  const isEmpty = (source: Channel): boolean => !source.leaks && isBroadcast(source);
  return channels.operationsIn(routine).some((each) => {
    const sources =
      repeats && each.statement?.kind === "receive" && each.statement.draining ? channels.operatedBy(each) : [];
    return sources.length > 0 && sources.every(isEmpty);
  });
}

/** A sender that also receives may be taking turns with its partner, or watching the same signal. */
function waitsBeside({ channels }: Facts, { legs }: Way): boolean {
  return legs.flatMap(({ routine }) => channels.operationsIn(routine)).some(({ kind }) => kind === "receive");
}

/** `isShared`: the channel outlives the call that receives, so only a stop means that no later call will. */
function exitOf(
  facts: Facts,
  receive: Operation,
  sender: Way,
  senders: readonly Way[],
  isShared: boolean,
): Exit | undefined {
  const [receiver] = facts.waysTo(receive);
  if (!receiver) return undefined;
  const others = facts.channels
    .operationsIn(receive.routine)
    .filter((each) => each.select === receive.select && each !== receive && each.kind === "receive");
  for (const operation of others.filter((each) => givesUp(receiver, each))) {
    const sources = facts.channels.operatedBy(operation).filter(({ kind }) => kind !== "nil");
    if (sources.every(({ kind }) => kind === "library")) {
      const isTimeout = sources.some(({ isClock }) => isClock);
      const isStop = receive.repeats && !isTimeout;
      const cancels = sources.flatMap((source) => operationsOf(source, "close")).flatMap((each) => facts.waysTo(each));
      const isOwnDoing = sources.every(({ isClock, expires }) => !isClock && !expires) && shareTask(cancels, senders);
      if ((!isShared || isStop) && !isOwnDoing) return { receiver, operation, isTimeout };
      continue;
    }
    const signal = sources
      .flatMap((source) => source.operations)
      .filter(
        ({ kind }) =>
          kind === "close" || (kind === "send" && (!isShared || receive.repeats) && !testsForClose(operation)),
      )
      .flatMap((each) => facts.waysTo(each))
      .find((way) => isIndependent(facts, way, sender, senders));
    if (signal) return { receiver, operation, signal };
  }
  return undefined;
}

function testsForClose({ statement }: Operation): boolean {
  return statement?.kind === "receive" && statement.ok !== undefined;
}

/** Whether the signal can come while the sender is on its way to the send. */
function isIndependent(facts: Facts, signal: Way, sender: Way, senders: readonly Way[]): boolean {
  return (
    !shareTask([signal], senders) &&
    !joinsFirst(facts, signal.legs) &&
    !isGuardedAgainst(facts, sender.legs, signal.legs)
  );
}

/** Whether taking the case can leave the loop around the select, with the process going on. */
function givesUp({ legs: [position] }: Way, { select, statement }: Operation): boolean {
  const body = select?.cases.find(({ operation }) => operation === statement)?.body;
  // A routine that calls itself may come back to the select.
  if (!position || !body || isRecursive(position.routine)) return false;
  const outermost = loopsAround(position).at(-1);
  const isFatal = ({ kind }: Statement): boolean => kind === "halt" || kind === "throw";
  if (body.some(isFatal)) return false;
  return outermost ? mayLeave(body, outermost) : body.at(-1)?.kind === "return" || !after(position).some(isFatal);
}
