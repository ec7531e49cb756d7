import type { Operation } from "../facts/flow-graph.js";
import { after, before, outward, type Position } from "../facts/positions.js";
import { shareTask } from "../facts/ways.js";
import { type ChannelCheck, type Inference, isPlain, operationsOf, returnsOnFailure } from "./inference.js";

/** A failed call returns before the one close of a channel, which another task reads to its end. */
export const findSkippedCloses: ChannelCheck = (channel, facts, intent) => {
  const [close, another] = operationsOf(channel, "close");
  const receives = operationsOf(channel, "receive");
  if (channel.kind !== "make" || channel.leaks || channel.isContained || channel.fields.length > 0) return [];
  if (
    !close ||
    another ||
    close.routine !== channel.routine ||
    intent.isMain(close.routine) ||
    !receives.every(readsToEnd)
  )
    return [];
  const closers = facts.waysTo(close);
  const reader = receives.flatMap((each) => facts.waysTo(each)).find(({ start }) => start?.routine === close.routine);
  const [closer] = closers;
  const [closing] = closer?.legs ?? [];
  if (!closer || !closing || !reader?.start || reader.origin !== "spawn" || shareTask([reader], closers)) return [];
  const start = outward(reader.start).map(({ statement }) => statement);
  const isBetween = (exit: Position): boolean =>
    before(exit).some((each) => start.includes(each)) && after(exit).includes(closing.statement);
  const exit = returnsOnFailure(close.routine, close.routine.body).find(isBetween)?.statement;
  if (exit?.kind !== "return") return [];
  const story: Inference["story"] = [
    [closer, "returns", exit.site],
    [reader, "blocks forever"],
  ];
  return [
    {
      kind: "unclosed-range",
      cause: "close-skipped",
      at: reader,
      other: closer,
      otherSite: exit.site,
      certain: true,
      story,
    },
  ];
};

function readsToEnd(receive: Operation): boolean {
  return (
    isPlain(receive) && receive.repeats && receive.statement?.kind === "receive" && receive.statement.ok !== undefined
  );
}
