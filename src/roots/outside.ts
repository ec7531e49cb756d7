import type { Operation } from "../facts/flow-graph.js";
import { Facts } from "../facts/index.js";
import type { Expression } from "../model/expression.js";
import type { Routine } from "../model/program.js";
import { sameReference } from "../model/references.js";

/**
 * The closes and sends by which a routine can go wrong on a channel whoever made it: it closes one twice, or closes one
 * and sends on it. Its closures count as part of it.
 */
export function riskyOperationsOf({ calls, channels }: Facts, routine: Routine): Operation[] {
  const family = calls.familyOf(calls.declarationOf(routine)).filter((each) => each === routine || !routine.nested);
  const operations = family.flatMap((each) => channels.operationsIn(each)).filter(({ kind }) => kind !== "receive");
  const closes = operations.filter(({ kind }) => kind === "close");
  const clash = (a: Operation, b: Operation): boolean =>
    a !== b && a.statement !== undefined && b.statement !== undefined && sameReference(channelOf(a), channelOf(b));
  /** A deferred `close(c)` is a closure that is given `c`. */
  const channelOf = ({ routine: owner, statement }: Operation): Expression => {
    const channel = statement?.channel ?? { kind: "opaque" };
    const position = channel.kind === "variable" && owner.nested ? owner.parameters.indexOf(channel.variable) : -1;
    return (position >= 0 && calls.callersOf(owner)[0]?.call?.arguments[position]) || channel;
  };
  return [
    ...new Set(closes.flatMap((close) => operations.flatMap((other) => (clash(close, other) ? [close, other] : [])))),
  ];
}

/** The cases that wait for a context to end, and then stay in their loop. It spins from then on. */
export function lingeringCasesOf({ channels }: Facts, routine: Routine): Operation[] {
  return channels.operationsIn(routine).filter(({ statement, select, repeats }) => {
    const body = select?.cases.find(({ operation }) => operation === statement)?.body;
    const isContext = statement?.kind === "receive" && statement.signal === true && statement.channel.kind === "call";
    const last = body?.at(-1);
    const leaves =
      last?.kind === "return" || last?.kind === "goto" || (last?.kind === "break" && last.label.name !== "cases");
    return isContext && repeats && body !== undefined && !leaves;
  });
}
