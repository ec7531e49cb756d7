import type { Channel } from "../facts/channels.js";
import type { Facts } from "../facts/index.js";
import { isGuardedAgainst, locksHeld, setIn, testedOn } from "../facts/order.js";
import { isOpenEnded, loopsAround, loopsRepeating, outward } from "../facts/positions.js";
import { isOnce, type Leg, type Way } from "../facts/ways.js";
import type { Expression } from "../model/expression.js";
import type { Routine } from "../model/program.js";
import { mentions } from "../model/references.js";
import { type ChannelCheck, type Inference, operationsOf } from "./inference.js";

/** A close of an object's channel that nothing keeps from running again. */
export const findRepeatedCloses: ChannelCheck = (channel, facts, intent) => {
  if (channel.kind !== "make" || channel.fields.length === 0 || channel.isContained) return [];
  return operationsOf(channel, "close").flatMap((close): Inference[] => {
    const twice = (first: Way, again: Way, certain: boolean): Inference[] => [
      {
        kind: "double-close",
        cause: "close",
        at: again,
        other: first,
        certain,
        story: [
          [first, "closes"],
          [again, "closes again"],
        ],
      },
    ];
    const open = facts.waysTo(close).filter((way) => staysWithObject(way) && !isGuarded(facts, channel, way));
    const ways = open.filter((way) => !looksFirst(facts, channel, way));
    const handler = ways.find((way) => handlesEvents(channel, way));
    if (handler) return twice(handler, handler, true);
    // Two tasks can both look before either closes, unless they take a lock.
    const workers = open
      .filter((way) => ways.includes(way) || locksHeld(way.legs).length === 0)
      .filter(({ origin, legs }) => origin === "spawn" && isConditional(legs));
    const [one] = workers;
    const two = workers.find((way) => way !== one || (way.start && loopsRepeating(way.start).length > 0));
    if (one && two) return twice(one, two, true);
    const reporter = ways.find((way) => way.origin === "entry" && dependsOnArgument(way));
    if (reporter) return twice(reporter, reporter, true);
    const closer = ways.find(({ top, origin }) => origin === "entry" && intent.isCloser(top));
    return closer ? twice(closer, closer, false) : [];
  });
};

/** By `sync.Once`, by a flag, or by replacing the channel. */
function isGuarded(facts: Facts, { fields }: Channel, { legs }: Way): boolean {
  const set = setIn(
    facts,
    legs.map(({ routine }) => routine),
  );
  return isOnce(legs) || fields.some((field) => set.has(field)) || isGuardedAgainst(facts, legs, legs);
}

/** Whether it polls the channel, to see that it is still open. */
function looksFirst(facts: Facts, { fields, operations }: Channel, { legs }: Way): boolean {
  const isInPoll = (leg: Leg): boolean =>
    outward(leg).some(({ statement }) => statement.kind === "select" && statement.default);
  const isPolled = operations.some(({ kind, select }) => kind === "receive" && select?.default);
  return legs.some(isInPoll) || (isPolled && fields.some((field) => testedOn(facts, legs.slice(0, 1)).has(field)));
}

/** Whether each call on the way is on the receiver of the method that makes it, so that all mean one object. */
function staysWithObject({ operation, legs }: Way): boolean {
  const isReceiver = (expression: Expression | undefined, routine: Routine): boolean =>
    expression?.kind === "field"
      ? isReceiver(expression.object, routine)
      : expression?.kind === "variable" && expression.variable === routine.self;
  const [first, ...callers] = legs;
  const channel = operation.statement?.channel;
  return (
    first !== undefined &&
    channel?.kind === "field" &&
    isReceiver(channel.object, first.routine) &&
    callers.every(({ call, routine }) => isReceiver(call?.self, routine))
  );
}

function isConditional(legs: readonly Leg[]): boolean {
  return legs.some((leg) => outward(leg).some(({ statement }) => statement.kind === "if"));
}

/** As in a method that takes each reading, and closes on a high one. One particular value may mark the last call. */
function dependsOnArgument({ legs: [close, caller], top }: Way): boolean {
  const isThreshold = (condition: Expression): boolean =>
    condition.kind === "primitive" &&
    ["<", "<=", ">", ">="].includes(condition.operator) &&
    top.parameters.some((parameter) => mentions(condition, parameter));
  const around = close && !caller ? outward(close) : [];
  return around.some(({ statement }) => statement.kind === "if" && isThreshold(statement.condition));
}

/** Whether a loop comes to the close for some kind of input, and goes on without noticing. */
function handlesEvents({ operations }: Channel, { legs }: Way): boolean {
  const depth = legs.findIndex((leg) => loopsAround(leg).some(isOpenEnded));
  const [loop, below] = [legs[depth], legs.slice(0, depth + 1)];
  if (!loop || !loopsRepeating(loop).some(isOpenEnded)) return false;
  const isWatched = operations.some(
    ({ kind, routine }) => kind === "receive" && below.some((leg) => leg.routine === routine),
  );
  const isAnswerDropped = below.slice(1).every(({ statement }) => statement.kind === "evaluate");
  // The package's own messages come as often as it means them to.
  const isOwnMessage = outward(loop).some(({ statement }) => statement.kind === "select");
  return !isWatched && !isOwnMessage && isAnswerDropped;
}
