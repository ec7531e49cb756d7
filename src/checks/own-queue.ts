import type { Facts } from "../facts/index.js";
import { loopsAround, loopsRepeating } from "../facts/positions.js";
import type { Way } from "../facts/ways.js";
import type { Statement } from "../model/statement.js";
import { type ChannelCheck, type Inference, isPlain, isSizedForJob, operationsOf } from "./inference.js";

/** Workers that put several new jobs on the queue that only they take from. Once it is full, all of them wait to send. */
export const findWorkersFeedingThemselves: ChannelCheck = (channel, facts) => {
  const receives = operationsOf(channel, "receive");
  const [receive] = receives;
  if (channel.kind !== "make" || channel.leaks || channel.isContained || !receive?.repeats) return [];
  if (isSizedForJob(channel) || receives.some(({ routine }) => routine !== receive.routine)) return [];
  const worker = facts.waysTo(receive).find(({ origin }) => origin === "spawn");
  const [turn] = worker?.legs[0] ? loopsAround(worker.legs[0]) : [];
  if (!worker || !turn) return [];
  return operationsOf(channel, "send")
    .filter(isPlain)
    .flatMap((send): Inference[] => {
      const feeder = facts.waysTo(send).find((way) => way.top === worker.top && fansOut(facts, way, turn));
      if (!feeder) return [];
      const story = [
        [worker, "receives"],
        [feeder, "fills it"],
        [feeder, "blocks forever"],
      ] as const;
      return [
        { kind: "deadlock", cause: "own-queue", at: feeder, other: worker, certain: true, needsLongInput: true, story },
      ];
    });
};

/** Whether the worker's own code comes to the send in a loop, within one turn. */
function fansOut({ calls }: Facts, { legs }: Way, turn: Statement): boolean {
  const worker = legs.find((leg) => loopsRepeating(leg).some((loop) => loop === turn));
  const own = legs.filter(
    ({ routine }) => worker && calls.declarationOf(routine) === calls.declarationOf(worker.routine),
  );
  return own.flatMap(loopsRepeating).findIndex((loop) => loop === turn) > 0;
}
