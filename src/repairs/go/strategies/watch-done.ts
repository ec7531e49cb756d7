import type { CommClause, SendStmt } from "../../../go/syntax/ast.js";
import { underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { hasErrorResult, hasResults, skipsRelease } from "../parts/leaving.js";
import { callerGoesOn, caseFor, giveUpAt, giveUpOn, plainSend, sendOr } from "../parts/sending.js";
import { anyOverlap, assignedIn, isPure, readsIn } from "../reading/effects.js";
import type { Fault } from "../reading/fault.js";
import { loopsAround } from "../reading/loops.js";
import { mentionsOf } from "../reading/mentions.js";
import { channelOf, clausesOf, operandOf, operationOf, receiverOfCall, receivesIn } from "../reading/operations.js";
import { isSame, meansTheSameAt, parametersOf, referenceOf, spellAt, typeOfReference } from "../reading/reference.js";
import { isContext, isSignalType } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";

/** For a `default` that begins with the send. */
export function* sendAsCase({ at }: Fault): Repairs {
  const send = plainSend(at.cursor);
  const clause = send?.parent?.as("CommClause");
  // The operands of a case are evaluated whichever case is taken, so a call such as `next()` would lose a value.
  if (!send || !clause || clause.node.comm || send.earlier.length > 0 || !isPure(send)) return;
  const draft = new Draft(send);
  draft.replace(clause, `case ${draft.codeOf(send)}`, { start: clause.node.start, end: clause.node.colon });
  draft.remove(send);
  yield* draft.finish("sendAsCase");
}

/** Repeats around the send a case by which an enclosing select leaves. */
export function* watchDoneCase({ at, other, cause, names }: Fault): Repairs {
  const send = plainSend(at.cursor);
  if (!send) return;
  const selects = send.upwards.flatMap((above) => above.as("SelectStmt") ?? []);
  const clauses = selects.flatMap(clausesOf).filter((clause) => !clause.contains(send));
  for (const clause of clauses) {
    const receive = operationOf(clause)?.as("UnaryExpr");
    const done = receive && operandOf(receive);
    const isDoneCase =
      cause === "structure" ? other && clause.contains(other.cursor) : clause.body.at(-1)?.as("ReturnStmt");
    if (!done || !isDoneCase) continue;
    const draft = new Draft(send);
    if (worksAt(clause, send) && findsTheSameState(clause, send)) sendOr(draft, send, draft.codeOf(clause));
    else if (isSeenAgain(clause, send)) sendOr(draft, send, caseFor(clause.textOf(done), ""));
    yield* draft.finish("sendWithDone", { ...names, done: clause.textOf(done) });
  }
}

/**
 * Whether the clause would find things as it does at the top of its select. Having taken `<-timer.C`, the send's own
 * case must not run a clause that drains that timer.
 */
function findsTheSameState(clause: Cursor<CommClause>, send: Cursor<SendStmt>): boolean {
  const select = clause.around("SelectStmt");
  const own = select && clausesOf(select).find((other) => other.contains(send));
  if (!own || skipsRelease(send, own)) return false;
  const head = own.node.comm ? [own.locate(own.node.comm)] : [];
  const before = [...head, ...send.statements.filter((level) => own.contains(level)).flatMap(({ earlier }) => earlier)];
  const taken = before.flatMap(receivesIn).flatMap((receive) => channelOf(receive) ?? []);
  const awaited = clause.body.flatMap(receivesIn).flatMap((receive) => channelOf(receive) ?? []);
  // The rest of the turn may undo what its start did, as in `pending = nil` after the send.
  const after = send.statements.filter((level) => own.contains(level)).flatMap(({ later }) => later);
  const halfDone = before.flatMap(assignedIn).filter((target) => anyOverlap([target], after.flatMap(assignedIn)));
  return !anyOverlap(taken, awaited) && !anyOverlap(halfDone, clause.body.flatMap(readsIn));
}

/** Whether the send may just give up, since its loop comes back to the select, where the signal still stands. */
function isSeenAgain(clause: Cursor<CommClause>, send: Cursor<SendStmt>): boolean {
  const select = clause.around("SelectStmt");
  const receive = operationOf(clause)?.as("UnaryExpr");
  const channel = receive && channelOf(receive);
  const isLasting = channel
    ? !mentionsOf(channel).some(({ role }) => role === "send")
    : receive && receiverOfCall(receive.locate(receive.node.x), "Done");
  return !!isLasting && !!select && loopsAround(send)[0]?.contains(select) === true;
}

/** Whether a copy of a clause, in a select that takes the place of a send, leads where the original does. */
function worksAt(clause: Cursor<CommClause>, send: Cursor<SendStmt>): boolean {
  if (!meansTheSameAt(clause, send.node.start) || clause.findOwn("LabeledStmt").length > 0) return false;
  const select = clause.around("SelectStmt");
  const between = send.upwards.filter((above) => select?.contains(above));
  const isInInnerLoop = between.some((above) => above.as("ForStmt", "RangeStmt"));
  const plainJumps = clause.findOwn("BranchStmt").filter(({ node }) => !node.label);
  if (isInInnerLoop && plainJumps.length > 0) return false;
  const leaves =
    clause.body.at(-1)?.as("ReturnStmt", "BranchStmt") && plainJumps.every(({ node }) => node.tok !== "break");
  const endsSelect = send.statements.every(
    (level) => level.node === select?.node || !select?.contains(level) || !level.later[0],
  );
  return leaves === true || (endsSelect && !isInInnerLoop);
}

/** For a sender that has a context at hand and does not watch it. */
export function* watchContext({ at, names }: Fault): Repairs {
  const send = plainSend(at.cursor);
  for (let fn = send?.function; send && fn; fn = fn.parent?.function) {
    for (const parameter of parametersOf(fn.node)) {
      const context = referenceOf(send, parameter);
      const name = context && isContext(context) ? spellAt(context, send) : undefined;
      if (name === undefined) continue;
      const done = `${name}.Done()`;
      const draft = new Draft(send);
      giveUpOn(draft, at, done, () => `${name}.Err()`);
      const decidesResult = hasResults(send) && !hasErrorResult(send);
      yield* draft.finish(decidesResult ? "sendWithDoneChoice" : "sendWithDone", { ...names, done });
    }
  }
}

/**
 * For a function that takes a `chan struct{}` beside the channel and does not listen to it. Only its author knows what
 * that signal means, so this is a choice. It covers all the function's sends, since any of them could be the one to block.
 */
export function* watchSignalParameter({ at, names }: Fault): Repairs {
  const fn = at.cursor.function;
  if (!fn || !plainSend(at.cursor) || callerGoesOn(at)) return;
  const sends = fn.findOwn("SendStmt").filter((send) => plainSend(send) && isSame(channelOf(send), at.channel));
  for (const parameter of parametersOf(fn.node)) {
    const signal = referenceOf(fn, parameter);
    if (!signal || isSame(signal, at.channel) || !isSignalType(signal)) continue;
    const type = underlying(typeOfReference(signal));
    const canListen = type.kind === "channel" && type.direction !== "send";
    if (!canListen || !mentionsOf(signal).every(({ role }) => role === "handOn")) continue;
    const draft = new Draft(fn);
    for (const send of sends) giveUpAt(draft, send, spellAt(signal, send) ?? draft.abandon());
    yield* draft.finish("sendWithDoneChoice", { ...names, done: signal.variable.name });
  }
}
