import type { Cursor } from "../editing/cursor.js";
import { Draft, runLiteral } from "../editing/draft.js";
import { closeCall } from "../parts/close.js";
import { goroutinesOf, mayWaitBeside, waitGroupOf } from "../parts/goroutines.js";
import { canGoFirst } from "../reading/effects.js";
import { assigneeOf, type Fault, type Participant, stackOf } from "../reading/fault.js";
import { isBounded, loopsAround } from "../reading/loops.js";
import { clauseHeadedBy, operandOf, statementOfCall } from "../reading/operations.js";
import { isReadOnlyByOwner } from "../reading/ownership.js";
import { declarationOf, isParameter, lastNameOf, mentions, spellAt } from "../reading/reference.js";
import type { Repairs } from "../suggestions.js";
import { closeAtEndOf } from "./move-close.js";

function drain(channel: string): string {
  return `for range ${channel} {\n}`;
}

/** Draining an endless sender would never finish, and would not block either, so no run would show it. */
function allFinish(senders: readonly Participant[]): boolean {
  return senders.flatMap(stackOf).every(({ cursor }) => loopsAround(cursor).every(isBounded));
}

export function* drainOnReturn({ at, senders, receivers, made, names }: Fault): Repairs {
  const receiver = receivers.at(-1);
  // A receiver that selects has a reason not to wait for the sender, such as a timeout.
  if (!receiver || receiver.cursor.as("SelectStmt") || clauseHeadedBy(receiver.cursor) || !allFinish([at, ...senders]))
    return;
  const draft = new Draft(receiver.cursor);
  if (!goroutinesOf([at, ...senders], made).several) closeAtEndOf(draft, at, made);

  const owner = receiver.frames.find(({ channel }) => channel?.variable.local && !isParameter(channel.variable));
  const source = operandOf(receiver.cursor);
  const { statement } = receiver.cursor;
  if (owner?.channel && owner.channel.fields.length === 0) {
    const { variable } = owner.channel;
    if (!isReadOnlyByOwner(owner.channel) || variable.usage.writes.length > 0) return;
    const declaration = declarationOf(variable).statement;
    const starts = declaration?.later.filter((next) => next.find("GoStmt").some((go) => mentions(go, variable)));
    const anchor = starts?.findLast((start) => start.node.end <= owner.cursor.node.start) ?? declaration;
    if (!anchor || anchor.function?.node !== owner.cursor.function?.node || loopsAround(anchor).length > 0) return;
    draft.insertAfter(anchor, runLiteral("defer", drain(variable.name)));
  } else if (source?.type === "CallExpr" && statement && isEvaluatedFirst(receiver.cursor, statement)) {
    const madeAs = made && assigneeOf(made);
    const preferredName = madeAs ? lastNameOf(madeAs) : "values";
    const name = draft.freshName(statement, preferredName === "out" ? "values" : preferredName);
    const call = receiver.cursor.locate(source);
    draft.insertBefore(statement, `${name} := ${draft.codeOf(call)}\n${runLiteral("defer", drain(name))}`);
    draft.edit(call, source, name);
  } else return;
  yield* draft.finish("drainOnReturn", names);
}

/** Whether the channel can be computed before the statement, once, with no change of meaning. */
function isEvaluatedFirst(receive: Cursor, statement: Cursor): boolean {
  if (loopsAround(statement).length > 0) return false;
  return receive.as("RangeStmt") !== undefined || canGoFirst(receive, statement);
}

/** For a receiver that closes to stop senders that a wait group counts, when the senders cannot be changed from here. */
export function* drainUntilClosed({ at, senders, names }: Fault): Repairs {
  const statement = statementOfCall(at.cursor)?.as("ExprStmt");
  const [sender] = senders;
  if (!statement || !sender || !allFinish(senders)) return;
  const [group, channel] = [waitGroupOf(sender), at.channel].map((reference) => spellAt(reference, statement));
  if (!group || !channel || !mayWaitBeside(waitGroupOf(sender), statement)) return;
  const draft = new Draft(statement);
  const closer = runLiteral("go", `${group}.Wait()`, closeCall(draft, statement, at.channel));
  draft.replace(statement, `${closer}\n${drain(channel)}`);
  yield* draft.finish("drainUntilClosed", names);
}
