import { overlap } from "../facts/bits.js";
import type { Operation } from "../facts/flow-graph.js";
import type { Facts } from "../facts/index.js";
import { before, isOpenEnded, loopsAround } from "../facts/positions.js";
import { summaryOfStatement, Use } from "../facts/summary.js";
import type { Way } from "../facts/ways.js";
import type { Field } from "../model/expression.js";
import { capacityOf, type ChannelCheck, type Inference, operationsOf } from "./inference.js";

/**
 * A task changes some state and then nudges a loop that acts on it, with a send that does not wait. With no buffer the
 * nudge is dropped unless the loop is already waiting, and the change goes unnoticed.
 */
export const findLostWakeUps: ChannelCheck = (channel, facts) => {
  const sends = operationsOf(channel, "send");
  const [receive, another] = operationsOf(channel, "receive");
  if (capacityOf(channel) !== 0 || channel.leaks || channel.isContained || !receive || another) return [];
  if (!sends.every(isNudge) || !receive.repeats || receive.select?.default || wakesAnyway(facts, receive)) return [];
  const [sleeper] = facts.waysTo(receive);
  const waker = sleeper && sends.flatMap((send) => facts.waysTo(send)).find((way) => leavesWork(facts, way, sleeper));
  if (!sleeper || !waker) return [];
  const story: Inference["story"] = [
    [waker, "takes the default"],
    [sleeper, "blocks forever"],
  ];
  return [{ kind: "deadlock", cause: "wake-up-lost", at: waker, other: sleeper, certain: true, story }];
};

/** It carries no data, and nothing is done about its failing. */
function isNudge({ statement, select }: Operation): boolean {
  const value = statement?.kind === "send" ? statement.value : undefined;
  const isToken = value?.kind === "constant" || (value?.kind === "object" && value.fields.length === 0);
  return isToken && select?.default?.body.length === 0;
}

/** Whether another case brings the loop round again, as a ticker does. */
function wakesAnyway(facts: Facts, receive: Operation): boolean {
  const others = receive.select?.cases.filter(({ operation }) => operation !== receive.statement) ?? [];
  return others.some(({ operation, body }) => {
    const isSignal = operation.kind === "receive" && operation.signal === true;
    const twin = facts.channels.operationsIn(receive.routine).find(({ statement }) => statement === operation);
    const isClock = twin !== undefined && facts.channels.operatedBy(twin).some((each) => each.isClock);
    return isClock || (!isSignal && body.at(-1)?.kind !== "return");
  });
}

/** Whether the waker has just changed a field that the sleeper's loop looks at. */
function leavesWork({ effects }: Facts, { legs }: Way, { legs: [waiting] }: Way): boolean {
  const loop = waiting && loopsAround(waiting).find(isOpenEnded);
  if (!loop) return false;
  return legs.flatMap(before).some(
    (statement) =>
      overlap(effects.ofStatement(statement).written, effects.ofStatement(loop).mentioned) ||
      [...summaryOfStatement(statement).uses].some(([slot, use]) => {
        const isState = "kind" in slot && use !== Use.inspects && !isMonitor(slot);
        return isState && effects.useOfField(effects.ofStatement(loop), slot.owner, slot.name) !== 0;
      }),
  );
}

/** A lock or a wait group, which both sides use whatever they are doing. */
function isMonitor({ owner, name }: Field): boolean {
  const value = owner?.fieldDefault(name);
  return typeof value === "object" && "inline" in value && value.inline.isBuiltin === true;
}
