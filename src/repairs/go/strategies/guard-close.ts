import { Draft } from "../editing/draft.js";
import { distinct, Cursor } from "../editing/cursor.js";
import { PairedVariable } from "../parts/paired-variable.js";
import { callOf, channelOf, receiverOfCall, statementOfCall } from "../reading/operations.js";
import { isSame, lastNameOf, type Reference, referenceOf, typeOfReference } from "../reading/reference.js";
import type { Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

export function* closeOnce({ at, other, senders, closers, names }: Fault): Repairs {
  const { channel } = at;
  if (!other || !channel || isReplaced(at.cursor, channel)) return;
  // If each sender closes when it is done, the first close is as wrong as the second.
  if (
    other.cursor.node === at.cursor.node &&
    senders.some(({ cursor }) => cursor.function?.node === at.cursor.function?.node)
  )
    return;
  const draft = new Draft(at.cursor);
  const once = new PairedVariable(draft, {
    suffix: "Once",
    type: (cursor) => draft.qualify(cursor, "sync", "Once"),
    parameterType: (cursor) => `*${draft.qualify(cursor, "sync", "Once")}`,
  });
  const seen = [at, other, ...closers].map(({ cursor }) => callOf(cursor));
  const unseen = Cursor.fileOf(at.cursor.scope)
    .named("close")
    .map((name) => name.parent?.as("CallExpr"))
    .filter((call) => call && isSameChannel(channelOf(call), channel));
  for (const close of distinct([...seen, ...unseen])) {
    const statement = statementOfCall(close);
    if (!statement) return;
    draft.replace(statement, `${once.at(close, channelOf(close))}.Do(func() { ${close.text} })`, close.node);
  }
  yield* draft.finish("closeOnce", names);
}

/** The same variable, or the same field of whichever object. */
function isSameChannel(a: Reference | undefined, b: Reference): boolean {
  if (!a || a.fields.length === 0 || b.fields.length === 0) return isSame(a, b);
  return lastNameOf(a) === lastNameOf(b) && typeOfReference(a) === typeOfReference(b);
}

/** A `sync.Once` would let only the first of the channels that a field holds in turn be closed. */
function isReplaced(near: Cursor, channel: Reference): boolean {
  const targets = Cursor.fileOf(near.scope)
    .find("AssignStmt")
    .flatMap(({ node }) => (node.tok === "=" ? node.lhs : []));
  return targets.some((target) => {
    const assigned = referenceOf(near, target);
    const origin = assigned?.variable.local ? assigned.variable.origin : undefined;
    const isUnderConstruction = origin?.kind === "value" && /^(?:&?[\w.]+\{|new\()/.test(near.textOf(origin.expr));
    return isSameChannel(assigned, channel) && !isUnderConstruction;
  });
}

/** `if !flag.Load() { flag.Store(true); close(ch) }`. */
export function* compareAndSwap({ at }: Fault): Repairs {
  const guard = at.cursor.around("IfStmt");
  const cond = guard?.node.cond;
  if (!guard || cond?.type !== "UnaryExpr" || cond.op !== "!") return;
  const load = guard.locate(cond.x);
  const flag = receiverOfCall(load, "Load");
  const store = guard
    .locate(guard.node.body)
    .body.find((statement) => isSame(receiverOfCall(statement, "Store"), flag) && statement.text.endsWith("(true)"));
  if (!store) return;
  const draft = new Draft(guard);
  draft.edit(guard, cond, load.text.replace(/Load\(\)$/, "CompareAndSwap(false, true)"));
  draft.remove(store);
  yield* draft.finish("compareAndSwap");
}
