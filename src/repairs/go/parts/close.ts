import { underlying } from "../../../go/types/index.js";
import { type Draft, runLiteral } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import {
  callThrough,
  closesIn,
  isRecursive,
  isWait,
  receiverOfCall,
  receivesIn,
  usesOf,
} from "../reading/operations.js";
import { declarationOf, isParameter, isSame, type Reference, spellAt, typeOfReference } from "../reading/reference.js";
import type { Participant, Frame, Fault } from "../reading/fault.js";
import { countIn, type StatementRange, waitGroupOf } from "./goroutines.js";

/** `close(ch)`, to be written just after `at`, or just before it. */
export function closeCall(draft: Draft, at: Cursor, channel: Reference | undefined, offset = at.node.start): string {
  const type = channel && underlying(typeOfReference(channel));
  if (type?.kind === "channel" && type.direction === "recv") return draft.abandon();
  uncoverClose(draft, at, offset);
  return `close(${spellAt(channel, at, offset) ?? draft.abandon()})`;
}

/** Renames a local variable that hides the builtin. */
function uncoverClose(draft: Draft, at: Cursor, offset: number): void {
  const meaning = at.scope.lookupAt("close", offset);
  if (meaning?.kind === "builtin") return;
  if (meaning?.kind !== "variable" || !meaning.local) {
    draft.abandon();
    return;
  }
  const name = draft.freshName(at, "localClose");
  for (const ident of [meaning.ident, ...meaning.usage.mentions]) draft.edit(at, ident, name);
}

/** Makes the function of a frame close the channel with `defer`, in place of the closes that it has. */
export function deferCloseIn(draft: Draft, { cursor, channel }: Frame, made: Fault["made"]): void {
  const fn = cursor.function;
  if (!fn || !channel || isRecursive(fn)) {
    draft.abandon();
    return;
  }
  for (const close of closesIn(fn, channel)) removeStatement(draft, close);

  const declaration = isParameter(channel.variable) ? undefined : declarationOf(channel.variable);
  const origin = [made, declaration].find((place) => place?.function?.node === fn.node)?.statement;
  // Deferred calls run last to first, so after `defer wg.Done()` the close is done before anyone stops waiting.
  const anchor = origin ?? fn.body.slice(0, 1).find((first) => first.as("DeferStmt") && receiverOfCall(first, "Done"));
  if (anchor) draft.insertAfter(anchor, `defer ${closeCall(draft, anchor, channel, anchor.node.end)}`);
  else draft.prepend(fn, `defer ${closeCall(draft, fn.body[0] ?? cursor, channel)}`);
}

/** Closes the channel in a goroutine that waits for the senders, which are all started within a range. */
export function closeWhenAllDone(draft: Draft, senders: readonly Participant[], { first, last }: StatementRange): void {
  const spawns = senders.map(({ spawn }) => spawn?.cursor ?? first);
  const [group, ...others] = senders.map(waitGroupOf);
  const existing = others.every((other) => isSame(other, group)) ? spellAt(group, last, last.node.end) : undefined;
  const close = closeCall(draft, last, senders[0]?.spawn?.channel, last.node.end);
  const wait = last.later.find((statement) => isWait(statement) && isSame(receiverOfCall(statement, "Wait"), group));
  const receivesFirst = last.later.some((next) => wait && next.node.end <= wait.node.start && isReceiving(next));
  if (existing && wait && !receivesFirst) draft.insertAfter(wait, close);
  else draft.insertAfter(last, runLiteral("go", `${existing ?? countIn(draft, first, spawns)}.Wait()`, close));
}

function isReceiving(statement: Cursor): boolean {
  return statement.findOwn("RangeStmt").length > 0 || receivesIn(statement).length > 0;
}

/** Whether a function has callers that may go on sending after it returns. */
export function isShared(frame: Frame): boolean {
  const fn = frame.cursor.function;
  const uses = fn ? usesOf(fn) : [];
  return uses.length > 1 && !uses.every((use) => callThrough(use)?.parent?.as("GoStmt"));
}

/** Removes a statement, and with it an `if` that would be left empty and whose condition does nothing. */
export function removeStatement(draft: Draft, statement: Cursor): void {
  const guard = statement.parent?.parent?.as("IfStmt");
  const isAllOfGuard =
    guard !== undefined &&
    guard.statement?.node === guard.node &&
    !guard.node.init &&
    !guard.node.else &&
    guard.node.body.list.length === 1 &&
    !/\/[/*]|<-/.test(guard.text) &&
    guard
      .locate(guard.node.cond)
      .find("CallExpr")
      .every(({ node, scope }) => scope.builtinOf(node.fun) === "len");
  draft.remove(isAllOfGuard ? guard : statement);
}
