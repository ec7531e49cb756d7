import type { CallExpr } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { closeInWrapper, closeWhenAllDone, deferCloseIn, isShared, removeStatement } from "../parts/close.js";
import { goroutinesOf, rangesOver } from "../parts/goroutines.js";
import { assignedIn, isPure, isPureCall, mayJumpOut } from "../reading/effects.js";
import { type Fault, type Participant, stackOf } from "../reading/fault.js";
import { isPublic, mentionsOf } from "../reading/mentions.js";
import {
  calleeOf,
  callOf,
  callThrough,
  channelOf,
  clauseHeadedBy,
  clausesOf,
  closesIn,
  isCalledFromOutside,
  isRecursive,
  isWait,
  receiverOfCall,
  statementOfCall,
  usesOf,
} from "../reading/operations.js";
import { isSame, libraryTypeOf, meansTheSameAt } from "../reading/reference.js";
import { stopSignalOf } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";

function* without({ cursor }: Participant, id: "removeClose" | "removeEarlierClose", { names }: Fault): Repairs {
  const statement = statementOfCall(cursor);
  if (!statement) return;
  const draft = new Draft(statement);
  removeStatement(draft, statement);
  yield* draft.finish(id, names);
}

export function removeClose(fault: Fault): Repairs {
  return without(fault.at, "removeClose", fault);
}

/** Removes whichever of two closes the other one makes needless. */
export function* removeEitherClose(fault: Fault): Repairs {
  const { at, other } = fault;
  if (!other || other.cursor.node === at.cursor.node) return;
  if (covers(other, at)) yield* without(at, "removeClose", fault);
  if (covers(at, other)) yield* without(other, "removeEarlierClose", fault);
}

/**
 * Whether one close runs on every path on which another does. Between functions the analysis tells, provided that it
 * sees every caller of the one that loses its close.
 */
function covers(keeper: Participant, { cursor: removed }: Participant): boolean {
  const [kept, fn] = [keeper.cursor, removed.function];
  if (fn && kept.function?.node !== fn.node) {
    const leadsToKept = stackOf(keeper).some(({ cursor }) => cursor.function?.node === fn.node);
    return (
      leadsToKept || (!isCalledFromOutside(fn) && usesOf(fn).every((use) => use.node === fn.node || callThrough(use)))
    );
  }
  const isDeferred = (close: Cursor): boolean => statementOfCall(close)?.node.type === "DeferStmt";
  return kept.statement?.parent?.contains(removed) === true && (isDeferred(kept) || !isDeferred(removed));
}

/** Takes the close from a goroutine that does not know when the sending ends, and gives it to those that do. */
export function* leaveCloseToSender({ senders, closers: [closer], made, names }: Fault): Repairs {
  const close = closer && statementOfCall(closer.cursor);
  const [sender] = senders;
  if (!close || !sender) return;
  const { spawns, several } = goroutinesOf(senders, made);
  if (several) {
    for (const range of rangesOver(spawns, made)) {
      const draft = new Draft(close);
      removeStatement(draft, close);
      closeWhenAllDone(draft, senders, range);
      yield* draft.finish("closeAfterSenders", names);
    }
  } else if (sender.task !== closer.task || (close.function && isRecursive(close.function))) {
    const draft = new Draft(close);
    removeStatement(draft, close);
    closeAtEndOf(draft, sender, made);
    yield* draft.finish("leaveCloseToSender", names);
  }
}

/** Makes sure that the channel is closed when a sender's goroutine ends. */
export function closeAtEndOf(draft: Draft, { outermost, spawn }: Participant, made: Fault["made"]): void {
  const fn = outermost.cursor.function;
  const go = spawn?.cursor.as("GoStmt");
  if (!fn || !spawn) draft.abandon();
  else if (outermost.channel && closesIn(fn, outermost.channel).length > 0 && !isRecursive(fn)) return;
  else if (go && (isRecursive(fn) || isShared(outermost) || fn.scope !== go.scope)) {
    closeInWrapper(draft, go, spawn.channel);
  } else deferCloseIn(draft, outermost, made);
}

/** Moves the close, or the call that leads to it, down its block: past the late send, or past a `Wait`. */
export function* closeLater({ closers: [closer], senders, names }: Fault): Repairs {
  const sends = senders.flatMap(stackOf).map(({ cursor }) => cursor);
  for (const { cursor, channel } of closer?.frames ?? []) {
    const statement = statementOfCall(cursor)?.as("ExprStmt");
    if (!statement) continue;
    // The run ends at the first late send, so it does not show those that follow.
    const isSending = (next: Cursor): boolean =>
      sends.some((send) => next.contains(send) || isSameCallee(send, next)) ||
      next.find("SendStmt").some((send) => isSame(channelOf(send), channel));
    // A close that each turn of a loop runs was meant for the end of the loop.
    const loop = statement.parent?.parent?.as("ForStmt", "RangeStmt");
    const after = loop?.statement ? [loop.statement, ...loop.statement.later] : statement.later;
    const lastSend = after.findLast(isSending);
    const wait = after.find(isWait);
    for (const anchor of [lastSend, wait]) {
      if (!anchor || anchor.as("ReturnStmt") || !meansTheSameAt(statement, anchor.node.end)) continue;
      const passed = after.slice(0, after.indexOf(anchor) + 1);
      // A path that leaves in between would lose the close, and a call that does more than close must keep its turn.
      if (passed.some((next) => (next === after[0] && loop ? next.findOwn("ReturnStmt")[0] : mayJumpOut(next))))
        continue;
      if (
        !onlyCloses(statement) ||
        (channel && passed.some((next) => assignedIn(next).some((target) => isSame(target, channel))))
      )
        continue;
      const draft = new Draft(statement);
      draft.insertAfter(anchor, draft.cut(statement));
      yield* draft.finish(anchor === wait ? "closeAfterSenders" : "closeAfterSends", names);
    }
  }
}

/** A close, or a call with plain operands of a function that does nothing else that shows. */
function onlyCloses(statement: Cursor): boolean {
  const call = callOf(statement);
  if (!call || !call.node.args.every((argument) => isPure(call.locate(argument)))) return false;
  if (call.scope.builtinOf(call.node.fun) === "close") return true;
  const callee = calleeOf(call);
  const isBookkeeping = (inner: Cursor<CallExpr>): boolean =>
    inner.scope.builtinOf(inner.node.fun) === "close" ||
    ["Do", "Lock", "Unlock"].some((method) => libraryTypeOf(receiverOfCall(inner, method)));
  return (
    callee !== undefined &&
    assignedIn(callee).length === 0 &&
    callee.find("CallExpr").every((inner) => isPureCall(inner) || isBookkeeping(inner))
  );
}

function isSameCallee(a: Cursor, b: Cursor): boolean {
  const [first, second] = [callOf(a), callOf(b)].map((call) => call?.textOf(call.node.fun));
  return first !== undefined && first === second;
}

/** For a close that comes too early, in a function that closes again later. */
export function* removeEarlyClose(fault: Fault): Repairs {
  const [closer] = fault.closers;
  const fn = closer?.cursor.function;
  if (fn && closer.channel && closesIn(fn, closer.channel).length > 1)
    yield* without(closer, "removeEarlierClose", fault);
}

/**
 * For a close that a send can follow, of a channel whose readers have another way to stop. It must be private, never
 * handed on, and read only in selects that can leave by another case, so that nothing waits for the close.
 */
export function* removeNeedlessClose({ closers: [closer], names }: Fault): Repairs {
  const statement = closer && statementOfCall(closer.cursor);
  if (!statement || !closer.channel || isPublic(closer.channel)) return;
  const uses = mentionsOf(closer.channel);
  const hasOtherWayOut = ({ parent }: Cursor): boolean => {
    const clause = parent && clauseHeadedBy(parent);
    const select = clause?.around("SelectStmt");
    return !!select && clausesOf(select).some((other) => other.node !== clause?.node && stopSignalOf(other));
  };
  const isNeeded = uses.some(
    ({ role, cursor }) => role === "handOn" || role === "range" || (role === "receive" && !hasOtherWayOut(cursor)),
  );
  if (isNeeded || !uses.some(({ role }) => role === "receive")) return;
  const draft = new Draft(statement);
  removeStatement(draft, statement);
  yield* draft.finish("removeNeedlessClose", names);
}
