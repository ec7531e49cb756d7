import type { Channel } from "../facts/channels.js";
import type { Facts } from "../facts/index.js";
import { capacityOf } from "./inference.js";
import type { Expression } from "../model/expression.js";
import type { Routine, Variable } from "../model/program.js";
import { baseOf, measures, sameReference } from "../model/references.js";
import type { Label, Send } from "../model/statement.js";
import { type Survey, surveyOf } from "./survey.js";
import type { UnwatchedSend } from "./unwatched-send.js";

/**
 * Whether the code around a send gives reason to think that it will not block for long. This errs towards yes: when the
 * channel is known, the explorer still finds a send that does block.
 */
export function isExpectedToPass(unwatched: UnwatchedSend, enclosing: readonly Routine[]): boolean {
  const { send, suspect, doneCase, loops } = unwatched;
  const survey = surveyOf(suspect.routine);
  const isChannel = (other: Expression): boolean => sameReference(other, send.channel);
  return (
    // Puts back what it took, or made room first.
    survey.received.some(isChannel) ||
    // Takes a slot that a goroutine or a deferred call gives back.
    (isToken(send.value) && survey.receivedInClosures.some(isChannel)) ||
    // The done case sends there too, so the receiver outlasts the signal.
    doneCase.body.some((statement) => statement.kind === "send" && isChannel(statement.channel)) ||
    survey.conditions.some((condition) => measures(condition, send.channel)) ||
    isAcknowledgement(unwatched) ||
    hasRoom(unwatched, survey, enclosing.map(surveyOf)) ||
    isReply(send.channel, loops, suspect.routine, survey)
  );
}

/** Whoever waits for an answer has made a channel with room for it, and left that where the sender looks it up. */
export function isBufferedReply({ channels }: Facts, routine: Routine, send: Send): boolean {
  const operation = channels.operationsIn(routine).find(({ statement }) => statement === send);
  const sources = operation ? channels.operatedBy(operation).filter(({ kind }) => kind !== "nil") : [];
  const isReply = (channel: Channel): boolean =>
    channel.isContained &&
    capacityOf(channel) !== 0 &&
    channel.operations.some((each) => each.kind === "receive" && each.routine === channel.routine && !each.repeats);
  return sources.length > 0 && sources.every(isReply);
}

function isToken(value: Expression): boolean {
  return value.kind === "constant" || (value.kind === "object" && value.fields.length === 0);
}

/** The second half of a handshake over two channels of one object, as in a pipe. A relay would loop. */
function isAcknowledgement({ send: { channel }, ownCase, loops }: UnwatchedSend): boolean {
  const source = ownCase?.operation.kind === "receive" ? ownCase.operation.channel : undefined;
  return (
    loops.length === 0 &&
    channel.kind === "field" &&
    source?.kind === "field" &&
    sameReference(channel.object, source.object)
  );
}

/** Made with a buffer whose size is computed for the job, or with any buffer for a send that is not a steady stream. */
function hasRoom(
  { send, loops, isLast, isConditional }: UnwatchedSend,
  own: Survey,
  outer: readonly Survey[],
): boolean {
  if (send.channel.kind !== "variable") return false;
  const { variable } = send.channel;
  const isRare = isLast || isConditional || loops.at(-1) === own.loopOf.get(variable);
  return [own, ...outer]
    .flatMap(({ values }) => values.get(variable) ?? [])
    .some(
      (value) =>
        value.kind === "channel" && (value.capacity.kind !== "constant" || (isRare && value.capacity.value !== 0)),
    );
}

/** The channel came with a request, whose sender waits for the answer or gave it a buffer. */
function isReply(channel: Expression, loops: readonly Label[], routine: Routine, survey: Survey): boolean {
  const seen = new Set<Variable>();
  const comesWithRequest = (expression: Expression, isPart: boolean): boolean => {
    const base = baseOf(expression);
    if (!base || seen.has(base)) return false;
    seen.add(base);
    if (survey.messages.has(base)) return true;
    const isPartOfBase = isPart || expression.kind !== "variable";
    if (routine.parameters.includes(base)) return isPartOfBase && loops.length === 0;
    return (survey.values.get(base) ?? []).some((value) => comesWithRequest(value, isPartOfBase));
  };
  return comesWithRequest(channel, false);
}
