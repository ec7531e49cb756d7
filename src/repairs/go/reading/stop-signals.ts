/** The channels and contexts by which a package tells its goroutines to stop, known by how its selects use them. */
import type { CommClause } from "../../../go/syntax/ast.js";
import { indirect, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import type { Participant } from "./fault.js";
import { isSameField, mentionsAs, mentionsOf } from "./mentions.js";
import { channelOf, clauseHeadedBy, clausesOf, operationOf, receiverOfCall } from "./operations.js";
import { isSame, libraryTypeOf, type Reference, referenceOf, spellAt, typeOfReference } from "./reference.js";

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

export function isOnlyClosed(channel: Reference): boolean {
  const roles = mentionsOf(channel).map(({ role }) => role);
  return roles.includes("close") && !roles.includes("send");
}

/** The signals on which the selects that serve the other side of a channel leave, as a participant would name them. */
export function signalsOfPartner({ cursor, channel }: Participant, side: "send" | "receive"): Reference[] {
  if (!channel) return [];
  const selects = mentionsAs(channel, side).flatMap(
    ({ parent }) => (parent && clauseHeadedBy(parent)?.around("SelectStmt")) ?? [],
  );
  return signalsAt(cursor, channel, selects.flatMap(clausesOf));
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

function signalsAt(at: Cursor, channel: Reference, clauses: readonly Cursor<CommClause>[]): Reference[] {
  const fields = fieldsAtHand(at, channel);
  return clauses
    .flatMap((clause) => stopSignalOf(clause) ?? [])
    .flatMap((signal) =>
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
