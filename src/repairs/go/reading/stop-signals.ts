/** The channels and contexts by which a package tells its goroutines to stop, known by how its selects use them. */
import type { CommClause, Expr, FuncDecl, FuncLit } from "../../../go/syntax/ast.js";
import { indirect, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import type { Participant } from "./fault.js";
import { isPublic, isSameField, mentionsAs, mentionsOf } from "./mentions.js";
import { channelOf, clauseHeadedBy, clausesOf, operationOf, receiverOfCall } from "./operations.js";
import {
  isParameter,
  isSame,
  libraryTypeOf,
  type Reference,
  referenceOf,
  spellAt,
  typeOfReference,
} from "./reference.js";

/** What a clause listens to, if it leaves its loop or function once a context ends or a channel is closed. */
export function stopSignalOf(clause: Cursor<CommClause>): Reference | undefined {
  const receive = operationOf(clause)?.as("UnaryExpr");
  const last = clause.body.at(-1)?.node;
  const leaves =
    last?.type === "ReturnStmt" || (last?.type === "BranchStmt" && last.tok !== "continue" && last.label !== undefined);
  if (!receive || !leaves) return undefined;
  const context = receiverOfCall(receive.locate(receive.node.x), "Done");
  if (context) return isContext(context) ? context : undefined;
  // A value that is sent reaches one listener only, so another one would steal it.
  const channel = channelOf(receive);
  return channel && isOnlyClosed(channel) ? channel : undefined;
}

export function isContext(reference: Reference): boolean {
  return libraryTypeOf(reference) === "context.Context";
}

/** `chan struct{}`, in either direction. */
export function isSignalType(reference: Reference): boolean {
  const type = underlying(typeOfReference(reference));
  const element = type.kind === "channel" ? underlying(type.element) : undefined;
  return element?.kind === "struct" && element.fields.length === 0;
}

export function isOnlyClosed(channel: Reference): boolean {
  const roles = mentionsOf(channel).map(({ role }) => role);
  return roles.includes("close") && !roles.includes("send");
}

/**
 * The signals after which nothing serves the other side of a channel, as a participant would name them: those on which
 * its selects leave, and those that its one function closes on its way out.
 */
export function signalsOfPartner({ cursor, channel }: Participant, side: Side): Reference[] {
  if (!channel) return [];
  const selects = mentionsAs(channel, side).flatMap(
    ({ parent }) => (parent && clauseHeadedBy(parent)?.around("SelectStmt")) ?? [],
  );
  const heeded = selects.flatMap(clausesOf).flatMap((clause) => stopSignalOf(clause) ?? []);
  const deferred = solePartnerOf(channel, side)?.body.flatMap((statement) => statement.as("DeferStmt") ?? []) ?? [];
  const given = deferred.flatMap((statement) => channelOf(statement.locate(statement.node.call)) ?? []);
  return signalsAt(cursor, channel, [...heeded, ...given.filter(isOnlyClosed)]);
}

export type Side = "send" | "receive";

export function operandsOn(channel: Reference, side: Side): Cursor<Expr>[] {
  return side === "send" ? mentionsAs(channel, "send") : mentionsAs(channel, "receive", "range");
}

/** The function that has all the operations on one side of a channel, if no other code can get hold of the channel. */
export function solePartnerOf(channel: Reference, side: Side): Cursor<FuncDecl | FuncLit> | undefined {
  if (isPublic(channel) || (isParameter(channel.variable) && channel.fields.length === 0)) return undefined;
  const operations = operandsOn(channel, side);
  const partner = operations[0]?.function;
  const isAlone = operations.every((operation) => operation.function?.node === partner?.node);
  return isAlone && mentionsAs(channel, "handOn").length === 0 ? partner : undefined;
}

/** The signals that any select of the package leaves on, of those that the objects at hand hold in a field. */
export function signalsOfOwner({ cursor, channel }: Participant): Reference[] {
  const fields = fieldsAtHand(cursor, channel);
  return fields.filter((field) =>
    mentionsOf(field).some(({ cursor: mention }) => {
      const clause = mention.around("CommClause");
      const signal = clause && mention.node.end <= clause.node.colon ? stopSignalOf(clause) : undefined;
      return signal && isSameField(signal, field);
    }),
  );
}

function signalsAt(at: Cursor, channel: Reference, signals: readonly Reference[]): Reference[] {
  const fields = fieldsAtHand(at, channel);
  return signals.flatMap((signal) =>
    spellAt(signal, at) === undefined ? fields.filter((field) => isSameField(field, signal)) : [signal],
  );
}

/** The channels and contexts in the object that holds a field, and in the receiver of the method. */
export function fieldsAtHand(at: Cursor, channel: Reference | undefined): Reference[] {
  const method = at.scope.declAround(at.node.start);
  const receiver = method?.type === "FuncDecl" ? referenceOf(at, method.recv?.list[0]?.names[0]) : undefined;
  const holder = channel && channel.fields.length > 0 ? { ...channel, fields: channel.fields.slice(0, -1) } : undefined;
  return [holder, isSame(holder, receiver) ? undefined : receiver].flatMap((each) => (each ? fieldsOf(each) : []));
}

function fieldsOf(holder: Reference): Reference[] {
  const struct = underlying(indirect(typeOfReference(holder)));
  const fields =
    struct.kind === "struct" ? struct.fields.map(({ name }) => ({ ...holder, fields: [...holder.fields, name] })) : [];
  return fields.filter((field) => isContext(field) || underlying(typeOfReference(field)).kind === "channel");
}
