import type { CallExpr, FuncDecl, FuncLit, GoStmt, Node } from "../../../go/syntax/ast.js";
import { memberOf, typeOf, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { type Draft, runLiteral } from "../editing/draft.js";
import { importedCallee, isPure, isPureCall } from "../reading/effects.js";
import type { Fault, Frame, Participant } from "../reading/fault.js";
import { mentionsAs } from "../reading/mentions.js";
import {
  calleeOf,
  callOf,
  callThrough,
  closesIn,
  isCalledFromOutside,
  isRecursive,
  isWait,
  parameterFor,
  receiverOfCall,
  receivesIn,
  usesOf,
} from "../reading/operations.js";
import { declarationOf, isParameter, isSame, type Reference, spellAt, typeOfReference } from "../reading/reference.js";
import { isNeverReplaced } from "../reading/stability.js";
import { countIn, mayWaitBeside, type StatementRange, waitGroupOf } from "./goroutines.js";
import { statementsAfter } from "./leaving.js";
import { runFirst } from "./wrapper.js";

/** `close(ch)`, to be written just after `at`, or just before it. */
export function closeCall(draft: Draft, at: Cursor, channel: Reference | undefined, offset = at.node.start): string {
  if (isReceiveOnly(channel)) return draft.abandon();
  uncoverClose(draft, at, offset);
  return `close(${spellAt(channel, at, offset) ?? draft.abandon()})`;
}

/** Has a wrapper at a `go` statement close the channel when the call returns. */
export function closeInWrapper(draft: Draft, go: Cursor<GoStmt>, channel: Reference | undefined): void {
  if (!channel || isReceiveOnly(channel) || mayBeClosedOutOfSight(go, channel)) draft.abandon();
  uncoverClose(draft, go, go.node.start);
  runFirst(draft, go, (capture) => `defer close(${capture(channel)})`);
}

function isReceiveOnly(channel: Reference | undefined): boolean {
  const type = channel && underlying(typeOfReference(channel));
  return type?.kind === "channel" && type.direction === "recv";
}

/**
 * Whether some code hands the channel to a function that may close it unnoticed: one of another package, or one that
 * takes it as an `any`. The analysis is silent about such runs, so it would miss the second close that a repair adds.
 */
function mayBeClosedOutOfSight(code: Cursor, channel: Reference, seen = new Set<Node>()): boolean {
  return mentionsAs(channel, "handOn").some((argument) => {
    const call = argument.parent?.as("CallExpr");
    if (!call || !code.contains(call) || seen.has(argument.node)) return false;
    seen.add(argument.node);
    const [callee, parameter] = [calleeOf(call), parameterFor(argument)];
    if (!callee || !parameter)
      return importedCallee(call)?.startsWith("os/signal.") !== true && !isPureCall(call) && !isAbstractCall(call);
    if (underlying(typeOfReference(parameter)).kind !== "channel") return true;
    return !isReceiveOnly(parameter) && mayBeClosedOutOfSight(callee, parameter, seen);
  });
}

/** The analysis follows a call through one of the package's own interfaces. */
function isAbstractCall({ node: { fun }, scope }: Cursor<CallExpr>): boolean {
  return fun.type === "SelectorExpr" && memberOf(typeOf(scope, fun.x), fun.sel.name).kind === "abstract";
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

/**
 * Makes the function of a frame close the channel with `defer`, in place of the closes that it has. That must delay
 * no close past other work, and the channel must be the same one throughout.
 */
export function deferCloseIn(draft: Draft, { cursor, channel }: Frame, made: Fault["made"]): void {
  const fn = cursor.function;
  if (!fn || !channel || isRecursive(fn) || mayBeClosedOutOfSight(fn, channel) || !mayDeferCloses(fn, channel)) {
    draft.abandon();
    return;
  }
  for (const close of closesIn(fn, channel)) removeStatement(draft, close);

  const declaration = isParameter(channel.variable) ? undefined : declarationOf(channel.variable);
  const origin = [made, declaration].find((place) => place?.function?.node === fn.node)?.statement;
  // Deferred calls run last to first, so after `defer wg.Done()` the close is done before anyone stops waiting.
  const anchor = origin ?? fn.body.slice(0, 1).find((first) => first.as("DeferStmt") && receiverOfCall(first, "Done"));
  const isReplacedLater = mentionsAs(channel, "assign").some(
    (target) => fn.contains(target) && target.node.start >= (anchor?.node.end ?? 0),
  );
  if (isReplacedLater) draft.abandon();
  else if (anchor) draft.insertAfter(anchor, `defer ${closeCall(draft, anchor, channel, anchor.node.end)}`);
  else draft.prepend(fn, `defer ${closeCall(draft, fn.body[0] ?? cursor, channel)}`);
}

function mayDeferCloses(fn: Cursor<FuncDecl | FuncLit>, channel: Reference): boolean {
  const closes = closesIn(fn, channel);
  // A function that others call, and that closes only sometimes, may be meant to.
  const isCalledAgain = usesOf(fn).length > 1 || isCalledFromOutside(fn);
  if (isCalledAgain && closes.length > 0 && !closes.some((close) => close.statements.length === 1)) return false;
  // A method that anyone can call does not own the end of its object's channel.
  const isLongLived = channel.fields.length > 0 || !channel.variable.local;
  if (isLongLived && closes.length === 0 && isCalledFromOutside(fn)) return false;
  const waitsOnReturn = fn
    .findOwn("DeferStmt")
    .some(
      (deferred) =>
        deferred.named("Wait").length > 0 || deferred.find("UnaryExpr").some(({ node }) => node.op === "<-"),
    );
  return closes.every(
    (close) => !waitsOnReturn && (close.as("DeferStmt") ?? statementsAfter(close).every(isSigningOff)),
  );
}

/** What may come before a close as well as after it: a plain `return`, another close, or a `Done`. */
function isSigningOff(statement: Cursor): boolean {
  const call = statement.as("ExprStmt") && callOf(statement);
  if (call) return call.scope.builtinOf(call.node.fun) === "close" || receiverOfCall(statement, "Done") !== undefined;
  return statement.as("ReturnStmt") !== undefined && isPure(statement);
}

/** Closes the channel in a goroutine that waits for the senders, which are all started within a range. */
export function closeWhenAllDone(draft: Draft, senders: readonly Participant[], { first, last }: StatementRange): void {
  const spawns = senders.map(({ spawn }) => spawn?.cursor ?? first);
  const [group, ...others] = senders.map(waitGroupOf);
  const existing = others.every((other) => isSame(other, group)) ? spellAt(group, last, last.node.end) : undefined;
  const channel = senders[0]?.spawn?.channel;
  const close = closeCall(draft, last, channel, last.node.end);
  if (channel && spawns.some((spawn) => mayBeClosedOutOfSight(spawn, channel))) draft.abandon();
  const wait = last.later.find((statement) => isWait(statement) && isSame(receiverOfCall(statement, "Wait"), group));
  const receivesFirst = last.later.some((next) => wait && next.node.end <= wait.node.start && isReceiving(next));
  if (existing && wait && !receivesFirst) draft.insertAfter(wait, close);
  else {
    const counter = existing && mayWaitBeside(group, last) ? existing : countIn(draft, first, spawns);
    // The new goroutine reads the channel's variable when the senders are done.
    if (!channel || !isNeverReplaced(channel, last)) draft.abandon();
    draft.insertAfter(last, runLiteral("go", `${counter}.Wait()`, close));
  }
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
    !/\/[/*]/.test(guard.text) &&
    isPure(guard.locate(guard.node.cond));
  draft.remove(isAllOfGuard ? guard : statement);
}
