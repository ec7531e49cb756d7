import type { SendStmt } from "../../../go/syntax/ast.js";
import { type Draft, nested } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { isFinite, loopsAround } from "../reading/loops.js";
import { clauseHeadedBy } from "../reading/operations.js";
import type { Participant } from "../reading/fault.js";
import { endsFunction, returnFrom, skipsRelease } from "./leaving.js";

/** The cursor as a send that is a statement of its own, and not the `case` of a select. */
export function plainSend(cursor: Cursor): Cursor<SendStmt> | undefined {
  return cursor.statement?.node === cursor.node && !clauseHeadedBy(cursor) ? cursor.as("SendStmt") : undefined;
}

/** Puts a send in a select with another clause. */
export function sendOr(draft: Draft, send: Cursor<SendStmt>, clause: string): void {
  draft.wrap(send, (comment) => `select {\ncase ${draft.codeOf(send)}:${comment}\n${clause}\n}`);
}

/** Makes a sender stop sending once a channel is closed. `failure` is the error to return, if one is needed. */
export function giveUpOn(draft: Draft, { cursor, frames }: Participant, done: string, failure?: () => string): void {
  const send = plainSend(cursor);
  // A caller that calls again for ever would spin where it used to block.
  const callerGoesOn = frames.slice(1).some((frame) => !loopsAround(frame.cursor).every(isFinite));
  if (!send || callerGoesOn) {
    draft.abandon();
    return;
  }
  const loop = loopsAround(send).at(-1);
  if (!loop) {
    sendOr(draft, send, `case <-${done}:`);
    return;
  }
  if (skipsRelease(send, loop)) draft.abandon();
  const onlyReturnFollows = loop.statement?.later.every((next) => next.as("ReturnStmt")) && failure !== undefined;
  const leave =
    endsFunction(loop) || onlyReturnFollows ? returnFrom(draft, send, failure) : `break ${draft.labelOf(loop, "loop")}`;
  sendOr(draft, send, `case <-${done}:\n${nested(leave)}`);
}
