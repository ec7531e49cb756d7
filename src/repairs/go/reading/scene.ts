import type { Cause, Finding, Party, Reading } from "../../../model/finding.js";
import type { Site } from "../../../model/place.js";
import type { GoPackage } from "../../../go/packages/package.js";
import type { CallExpr } from "../../../go/syntax/ast.js";
import { underlying } from "../../../go/types/index.js";
import { Spot } from "../editing/spot.js";
import { callOf, channelOf, clausesOf, operandOf, operationOf } from "./operations.js";
import { outward, type Reference, referenceOf, typeOfReference } from "./reference.js";

/** A place on the way to an operation, and what the channel is called there. */
export interface Frame {
  readonly spot: Spot;
  readonly channel: Reference | undefined;
}

/** A party, found in the syntax tree. */
export interface Actor extends Frame {
  readonly task: number;
  /** The operation, then the calls that led to it within its goroutine. */
  readonly frames: readonly Frame[];
  /** The last of the frames, which is in the function that the goroutine began in. */
  readonly outermost: Frame;
  /** The `go` statement, or a call such as `group.Go(…)`. */
  readonly spawn: Frame | undefined;
}

/** A finding, found in the syntax tree. */
export interface Scene {
  /** The data of most suggestions' messages. */
  readonly names: { readonly channel: string };
  readonly cause: Cause;
  readonly at: Actor;
  readonly other: Actor | undefined;
  readonly senders: readonly Actor[];
  readonly receivers: readonly Actor[];
  readonly closers: readonly Actor[];
  readonly made: Spot<CallExpr> | undefined;
}

/** `name` is what messages call the channel. */
export function sceneOf(
  pkg: GoPackage,
  { channel }: Finding,
  { cause, at, other }: Reading,
  name: string,
): Scene | undefined {
  const actors = (parties: readonly Party[]): Actor[] => parties.flatMap((party) => actorOf(pkg, party, name) ?? []);
  const actor = actorOf(pkg, at, name);
  const made = channel.made && Spot.at(pkg, channel.made)?.as("CallExpr");
  return (
    actor && {
      names: { channel: name },
      cause,
      at: actor,
      other: other && actorOf(pkg, other, name),
      senders: actors(channel.senders),
      receivers: actors(channel.receivers),
      closers: actors(channel.closers),
      made: made?.scope.builtinOf(made.node.fun) === "make" ? made : undefined,
    }
  );
}

function actorOf(pkg: GoPackage, { site, calls, spawn, task }: Party, name: string): Actor | undefined {
  const spot = Spot.at(pkg, site);
  if (!spot) return undefined;
  const operation = { spot, channel: channelAt(spot, site.subject ?? name) };
  const frames: Frame[] = [operation];
  let outermost: Frame = operation;
  for (const call of calls.toReversed()) {
    const caller = callerOf(pkg, outermost, call);
    if (!caller) return undefined;
    // No statement calls `main`, and a deferred close is its own caller.
    if (caller.spot.statement && caller.spot.statement.node !== outermost.spot.statement?.node)
      frames.push((outermost = caller));
  }
  return { ...operation, task, frames, outermost, spawn: spawn && callerOf(pkg, outermost, spawn) };
}

/** A select has several channels, and a `return` has those that its function would have closed. */
function channelAt(spot: Spot, name: string): Reference | undefined {
  const operation = callOf(spot) ?? spot;
  if (operandOf(operation)) return channelOf(operation);
  const select = spot.as("SelectStmt");
  const operations = select
    ? clausesOf(select).map(operationOf)
    : (spot.function?.findOwn("CallExpr", "SendStmt") ?? []);
  const operands = operations.flatMap((other) => (other && operandOf(other)) ?? []);
  return referenceOf(spot, operands.find((operand) => spot.textOf(operand) === name) ?? operands[0]);
}

function callerOf(pkg: GoPackage, callee: Frame, site: Site): Frame | undefined {
  const found = Spot.at(pkg, site);
  const spot = found?.parent?.as("GoStmt") ?? found;
  return spot && { spot, channel: outward(callee.channel, callee.spot.function, callOf(spot)) };
}

/** The frames of an actor and then its spawn: all the places that lead to its operation. */
export function trailOf({ frames, spawn }: Actor): readonly Frame[] {
  return spawn ? [...frames, spawn] : frames;
}

/** The variable or field that a `make` is assigned to. */
export function assigneeOf(made: Spot<CallExpr>): Reference | undefined {
  const holder = made.parent?.node;
  if (holder?.type === "AssignStmt") return referenceOf(made, holder.lhs[holder.rhs.indexOf(made.node)]);
  return holder?.type === "ValueSpec" ? referenceOf(made, holder.names[holder.values.indexOf(made.node)]) : undefined;
}

/** Whether the finding is a send that takes a slot of a `chan struct{}`, whose capacity is a limit somebody chose. */
export function isSemaphore({ at: { spot, channel, spawn }, made }: Scene): boolean {
  const type = channel && underlying(typeOfReference(channel));
  const element = type?.kind === "channel" ? underlying(type.element) : undefined;
  const isToken = element?.kind === "struct" && element.fields.length === 0;
  return isToken && !spawn && spot.node.type === "SendStmt" && made?.node.args.length === 2;
}
