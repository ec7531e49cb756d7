import type { GoPackage } from "../../../go/packages/package.js";
import type { CallExpr, Expr } from "../../../go/syntax/ast.js";
import type { Cause, Finding, Party, Reading } from "../../../model/finding.js";
import type { Site } from "../../../model/place.js";
import { Cursor } from "../editing/cursor.js";
import { callOf, channelOf, clausesOf, operandOf, operationOf } from "./operations.js";
import { outward, type Reference, referenceOf } from "./reference.js";
import { isSignalType } from "./stop-signals.js";

/** A place on the way to an operation, and what the channel is called there. */
export interface Frame {
  readonly cursor: Cursor;
  readonly channel: Reference | undefined;
}

/** A party, found in the syntax tree. */
export interface Participant extends Frame {
  readonly task: number;
  /** The operation, then the calls that led to it within its goroutine. */
  readonly frames: readonly Frame[];
  /** The last of the frames, which is in the function that the goroutine began in. */
  readonly outermost: Frame;
  /** The `go` statement, or a call such as `group.Go(…)`. */
  readonly spawn: Frame | undefined;
}

/** A finding, found in the syntax tree. */
export interface Fault {
  /** The data of most suggestions' messages. */
  readonly names: { readonly channel: string };
  readonly cause: Cause;
  readonly at: Participant;
  readonly other: Participant | undefined;
  readonly senders: readonly Participant[];
  readonly receivers: readonly Participant[];
  readonly closers: readonly Participant[];
  readonly made: Cursor<CallExpr> | undefined;
  /** Absent when the channel is nil or comes from outside. */
  readonly capacity: number | undefined;
}

/** `name` is what messages call the channel. */
export function faultOf(
  pkg: GoPackage,
  { channel }: Finding,
  { cause, at, other }: Reading,
  name: string,
): Fault | undefined {
  const participants = (parties: readonly Party[]): Participant[] =>
    parties.flatMap((party) => participantOf(pkg, party, name) ?? []);
  const participant = participantOf(pkg, at, name);
  const made = channel.made && Cursor.at(pkg, channel.made)?.as("CallExpr");
  return (
    participant && {
      names: { channel: name },
      cause,
      capacity: channel.capacity,
      at: participant,
      other: other && participantOf(pkg, other, name),
      senders: participants(channel.senders),
      receivers: participants(channel.receivers),
      closers: participants(channel.closers),
      made: made?.scope.builtinOf(made.node.fun) === "make" ? made : undefined,
    }
  );
}

function participantOf(pkg: GoPackage, { site, calls, spawn, task }: Party, name: string): Participant | undefined {
  const cursor = Cursor.at(pkg, site);
  if (!cursor) return undefined;
  const operation = { cursor, channel: channelAt(cursor, site.subject ?? name) };
  const frames: Frame[] = [operation];
  let outermost: Frame = operation;
  for (const call of calls.toReversed()) {
    const caller = callerOf(pkg, outermost, call);
    if (!caller) return undefined;
    // No statement calls `main`, and a deferred close is its own caller.
    if (caller.cursor.statement && caller.cursor.statement.node !== outermost.cursor.statement?.node)
      frames.push((outermost = caller));
  }
  return { ...operation, task, frames, outermost, spawn: spawn && callerOf(pkg, outermost, spawn) };
}

/** A select has several channels, and a `return` has those that its function would have closed. */
function channelAt(cursor: Cursor, name: string): Reference | undefined {
  const operation = callOf(cursor) ?? cursor;
  if (operandOf(operation)) return channelOf(operation);
  const select = cursor.as("SelectStmt");
  const operations = select
    ? clausesOf(select).map(operationOf)
    : (cursor.function?.findOwn("CallExpr", "SendStmt") ?? []);
  const operands = operations.flatMap((other) => (other && operandOf(other)) ?? []);
  return referenceOf(cursor, operands.find((operand) => cursor.textOf(operand) === name) ?? operands[0]);
}

function callerOf(pkg: GoPackage, callee: Frame, site: Site): Frame | undefined {
  const found = Cursor.at(pkg, site);
  const cursor = found?.parent?.as("GoStmt") ?? found;
  return cursor && { cursor, channel: outward(callee.channel, callee.cursor.function, callOf(cursor)) };
}

/** The frames of a participant and then its spawn: all the places that lead to its operation. */
export function stackOf({ frames, spawn }: Participant): readonly Frame[] {
  return spawn ? [...frames, spawn] : frames;
}

/** The variable or field that a value, such as a `make`, is assigned to. */
export function assigneeOf(made: Cursor<Expr>): Reference | undefined {
  const holder = made.parent?.node;
  if (holder?.type === "AssignStmt") return referenceOf(made, holder.lhs[holder.rhs.indexOf(made.node)]);
  return holder?.type === "ValueSpec" ? referenceOf(made, holder.names[holder.values.indexOf(made.node)]) : undefined;
}

/** Whether the finding is a send that takes a slot of a `chan struct{}`, whose capacity is a limit somebody chose. */
export function isSemaphore({ at: { cursor, channel, spawn }, made }: Fault): boolean {
  const isToken = channel !== undefined && isSignalType(channel);
  return isToken && !spawn && cursor.node.type === "SendStmt" && made?.node.args.length === 2;
}
