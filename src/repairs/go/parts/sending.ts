import type { SendStmt } from "../../../go/syntax/ast.js";
import { type Draft, nested } from "../editing/draft.js";
import type { Spot } from "../editing/spot.js";
import { isFinite, loopsAround } from "../reading/loops.js";
import { clauseHeadedBy } from "../reading/operations.js";
import type { Actor } from "../reading/scene.js";
import { endsFunction, returnFrom, skipsRelease } from "./leaving.js";

/** The spot as a send that is a statement of its own, and not the `case` of a select. */
export function plainSend(spot: Spot): Spot<SendStmt> | undefined {
  return spot.statement?.node === spot.node && !clauseHeadedBy(spot) ? spot.as("SendStmt") : undefined;
}

/** Puts a send in a select with another clause. */
export function sendOr(draft: Draft, send: Spot<SendStmt>, clause: string): void {
  draft.wrap(send, (comment) => `select {\ncase ${draft.codeOf(send)}:${comment}\n${clause}\n}`);
}

/** Makes a sender stop sending once a channel is closed. `failure` is the error to return, if one is needed. */
export function giveUpOn(draft: Draft, { spot, frames }: Actor, done: string, failure?: () => string): void {
  const send = plainSend(spot);
  // A caller that calls again for ever would spin where it used to block.
  const callerGoesOn = frames.slice(1).some((frame) => !loopsAround(frame.spot).every(isFinite));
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
