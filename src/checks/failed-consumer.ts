import type { Operation } from "../facts/flow-graph.js";
import { loopsAround, type Position } from "../facts/positions.js";
import { isRepeated, shareTask, type Way } from "../facts/ways.js";
import {
  type ChannelCheck,
  type Inference,
  isPlain,
  isSizedForJob,
  operationsOf,
  returnsOnFailure,
} from "./inference.js";

/** A producer with no way out, all of whose consumers leave their loops when a call fails. */
export const findFailedConsumers: ChannelCheck = (channel, facts, intent) => {
  const receives = operationsOf(channel, "receive");
  if (channel.kind !== "make" || channel.leaks || channel.isContained || channel.fields.length > 0) return [];
  if (isSizedForJob(channel) || receives.some(({ routine }) => intent.isMain(routine))) return [];
  // A loop may be primed with a first receive.
  const isPrimer = ({ routine, repeats }: Operation): boolean =>
    !repeats && receives.some((other) => other.routine === routine && other.repeats);
  const consumers = receives.filter((each) => !isPrimer(each)).flatMap((receive) => facts.waysTo(receive));
  const [consumer] = consumers;
  const exit = consumer && consumers.every(failureExitOf) ? failureExitOf(consumer) : undefined;
  if (!consumer || exit?.statement.kind !== "return") return [];
  const { site } = exit.statement;
  const producer = operationsOf(channel, "send")
    .filter(isPlain)
    .flatMap((send) => facts.waysTo(send))
    .find((way) => isRepeated({ ...way, start: undefined }) && !shareTask([way], consumers));
  if (!producer) return [];
  const story: Inference["story"] = [
    [consumer, "returns", site],
    [producer, "blocks forever"],
  ];
  return [
    {
      kind: "leaked-sender",
      cause: "no-partner",
      at: producer,
      other: consumer,
      certain: true,
      needsLongInput: true,
      story,
    },
  ];
};

/** A `return` in the loop around a receive, after a call has failed. An error that is received may be the last message. */
function failureExitOf({ operation, legs: [position] }: Way): Position | undefined {
  const [loop] = position ? loopsAround(position) : [];
  const message = operation.statement?.kind === "receive" ? operation.statement.value : undefined;
  return loop && returnsOnFailure(operation.routine, loop.body, message)[0];
}
