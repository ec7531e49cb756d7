import { loopsAround, mayLeave } from "../facts/positions.js";
import type { Way } from "../facts/ways.js";
import { type ChannelCheck, type Inference, operationsOf } from "./inference.js";

/** A task that ranges over a ticker which other code stops. Stopping does not close the channel. */
export const findStoppedTickers: ChannelCheck = (channel, facts, intent) => {
  const drains = channel.operations.filter(({ statement }) => statement?.kind === "receive" && statement.draining);
  return (channel.isClock ? drains : []).flatMap((drain): Inference[] => {
    const ranger = facts.waysTo(drain).find(({ origin }) => origin === "spawn");
    if (!ranger || hasExit(ranger)) return [];
    const stopper = operationsOf(channel, "close")
      .filter(({ call }) => call?.arguments.length === 0)
      .flatMap((stop) => facts.waysTo(stop))
      .find(({ top, legs }) => top !== ranger.top && !legs.some(({ routine }) => intent.isMain(routine)));
    if (!stopper) return [];
    const story = [
      [stopper, "stops it"],
      [ranger, "blocks forever"],
    ] as const;
    return [{ kind: "unclosed-range", cause: "ticker-stopped", at: ranger, certain: true, story }];
  });
};

/** The loop's first two statements are the receive and the test for its end. */
function hasExit({ legs: [position] }: Way): boolean {
  const [loop] = position ? loopsAround(position) : [];
  return !loop || mayLeave(loop.body.slice(2), loop);
}
