import type { SendStmt } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import { type Draft, nested } from "../editing/draft.js";
import { mayJumpOut } from "../reading/effects.js";
import type { Participant } from "../reading/fault.js";
import { isBounded, loopsAround } from "../reading/loops.js";
import { clauseHeadedBy, isRecursive } from "../reading/operations.js";
import { endsFunction, hasErrorResult, hasResults, returnFrom, skipsRelease } from "./leaving.js";

/** The cursor as a send that is a statement of its own, and not the `case` of a select. */
export function plainSend(cursor: Cursor): Cursor<SendStmt> | undefined {
  return cursor.statement?.node === cursor.node && !clauseHeadedBy(cursor) ? cursor.as("SendStmt") : undefined;
}

/** Puts a send in a select with another clause. */
export function sendOr(draft: Draft, send: Cursor<SendStmt>, clause: string): void {
  draft.wrap(send, (comment) => `select {\ncase ${draft.codeOf(send)}:${comment}\n${clause}\n}`);
}

/** Whether a caller would call again for ever, and so spin where it used to block. */
export function callerGoesOn({ frames }: Participant): boolean {
  return frames.slice(1).some((frame) => !loopsAround(frame.cursor).every(isBounded));
}

/**
 * The code by which an operation is given up: it leaves the outermost loop around it, and otherwise goes on with what
 * follows. `failure` is the error to return instead, so that the function does not report success.
 */
export function wayOut(draft: Draft, operation: Cursor, failure?: () => string): string {
  const loop = loopsAround(operation).at(-1);
  if (loop && skipsRelease(operation, loop)) return draft.abandon();
  if (failure && hasErrorResult(operation))
    return skipsRelease(operation) ? draft.abandon() : returnFrom(draft, operation, failure);
  const rest = operation.statement?.later ?? [];
  const returnsAnyway = rest.at(-1)?.as("ReturnStmt") && !rest.slice(0, -1).some(mayJumpOut);
  if (!loop || returnsAnyway) return "";
  return endsFunction(loop) ? returnFrom(draft, operation) : `break ${draft.labelOf(loop, "loop")}`;
}

/** A clause that is taken once a channel is closed. */
export function caseFor(done: string, code: string): string {
  return `case <-${done}:${code && `\n${nested(code)}`}`;
}

/** Makes a sender stop sending once a channel is closed. */
export function giveUpOn(draft: Draft, sender: Participant, done: string, failure?: () => string): void {
  const send = plainSend(sender.cursor);
  if (!send || callerGoesOn(sender)) draft.abandon();
  else giveUpAt(draft, send, done, failure);
}

export function giveUpAt(draft: Draft, send: Cursor<SendStmt>, done: string, failure?: () => string): void {
  // A walk that is told to stop need not visit the rest.
  const isWalk =
    send.function && isRecursive(send.function) && !hasResults(send) && !skipsRelease(send) && !endsFunction(send);
  sendOr(draft, send, caseFor(done, isWalk ? "return" : wayOut(draft, send, failure)));
}
