import type { CallExpr } from "../../../go/syntax/ast.js";
import { Cursor, distinct } from "../editing/cursor.js";
import { Draft, nested } from "../editing/draft.js";
import { PairedVariable } from "../parts/paired-variable.js";
import type { Fault } from "../reading/fault.js";
import { isPublic, mentionsAs, mentionsOf, replacementsOf } from "../reading/mentions.js";
import { callOf, channelOf, operandOf, receiverOfCall, statementOfCall } from "../reading/operations.js";
import { isSame, libraryTypeOf, type Reference, spellAt } from "../reading/reference.js";
import { isNeverReplaced } from "../reading/stability.js";
import { isOnlyClosed } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";

/** If each sender closes when it is done, the first close is as wrong as the second. */
function isClosedByEachSender({ at, other, senders }: Fault): boolean {
  return (
    other?.cursor.node === at.cursor.node &&
    senders.some(({ cursor }) => cursor.function?.node === at.cursor.function?.node)
  );
}

/** Every close of the channel in the package, as the calls that they are. */
function allCloses({ at, other, closers }: Fault, channel: Reference): Cursor<CallExpr>[] {
  const seen = [at, ...(other ? [other] : []), ...closers].map(({ cursor }) => callOf(cursor));
  return distinct([...seen, ...mentionsAs(channel, "close").map(({ parent }) => parent?.as("CallExpr"))]);
}

export function* guardClose(fault: Fault): Repairs {
  const once = [...closeOnce(fault)];
  yield* once.length > 0 ? once : closeIfOpen(fault);
}

/** A `sync.Once` would let only the first of the channels that a variable holds in turn be closed. */
function* closeOnce(fault: Fault): Repairs {
  const { at, other, names } = fault;
  const { channel } = at;
  if (!other || !channel || replacementsOf(channel).length > 0 || isClosedByEachSender(fault)) return;
  const draft = new Draft(at.cursor);
  const once = new PairedVariable(draft, {
    suffix: "Once",
    type: (cursor) => draft.qualify(cursor, "sync", "Once"),
    parameterType: (cursor) => `*${draft.qualify(cursor, "sync", "Once")}`,
  });
  for (const close of allCloses(fault, channel)) {
    const statement = statementOfCall(close);
    const closed = channelOf(close);
    // A deferred close takes its operand at once, and the closure would take it on return.
    if (!statement || !closed || (statement.as("DeferStmt") && !isNeverReplaced(closed, statement))) return;
    draft.replace(statement, `${once.at(close, closed)}.Do(func() { ${close.text} })`, close.node);
  }
  yield* draft.finish("closeOnce", names);
}

/**
 * Tests for the close with a receive, which takes nothing from a channel that nobody sends on. The two steps are safe
 * only within one goroutine or under one lock.
 */
function* closeIfOpen(fault: Fault): Repairs {
  const { at, other, names, cause } = fault;
  const { channel } = at;
  if (
    !other ||
    !channel ||
    cause === "nil-channel" ||
    fault.senders.length > 0 ||
    isPublic(channel) ||
    !isOnlyClosed(channel)
  )
    return;
  const closes = allCloses(fault, channel);
  if (other.task !== at.task && !closes.every(isUnderLock)) return;
  const draft = new Draft(at.cursor);
  for (const close of closes) {
    const [statement, operand] = [statementOfCall(close)?.as("ExprStmt"), operandOf(close)];
    if (!statement || !operand || !channelOf(close)) return;
    draft.wrap(
      statement,
      (comment) => `select {\ncase <-${close.textOf(operand)}:\ndefault:\n${nested(close.text + comment)}\n}`,
    );
  }
  yield* draft.finish("closeIfOpen", names);
}

function isUnderLock(close: Cursor): boolean {
  const before = close.statements
    .toReversed()
    .flatMap(({ earlier }) => earlier.filter((statement) => statement.as("ExprStmt")));
  const last = before.findLast((statement) => receiverOfCall(statement, "Lock") ?? receiverOfCall(statement, "Unlock"));
  return last !== undefined && receiverOfCall(last, "Lock") !== undefined;
}

/** For a channel that is optional, or that an earlier close has set to nil. */
export function* closeUnlessNil({ at, cause, names }: Fault): Repairs {
  const [statement, name] = [statementOfCall(at.cursor)?.as("ExprStmt"), spellAt(at.channel, at.cursor)];
  if (cause !== "nil-channel" || !statement || name === undefined) return;
  const draft = new Draft(statement);
  draft.wrap(statement, (comment) => `if ${name} != nil {\n${nested(statement.text + comment)}\n}`);
  yield* draft.finish("closeUnlessNil", names);
}

/** `if !flag.Load() { flag.Store(true); close(ch) }`. Set after other work, it may tell others that this is done. */
export function* compareAndSwap({ at }: Fault): Repairs {
  const guard = at.cursor.around("IfStmt");
  const cond = guard?.node.cond;
  if (!guard || cond?.type !== "UnaryExpr" || cond.op !== "!") return;
  const load = guard.locate(cond.x);
  const flag = receiverOfCall(load, "Load");
  const store = guard
    .locate(guard.node.body)
    .body.find((statement) => isSame(receiverOfCall(statement, "Store"), flag) && statement.text.endsWith("(true)"));
  if (!store || !flag || !libraryTypeOf(flag)?.startsWith("atomic.")) return;
  const isReadElsewhere = mentionsOf(flag).some(({ cursor }) => !guard.contains(cursor));
  if (isReadElsewhere && store.earlier.some(({ node }) => node !== at.cursor.statement?.node)) return;
  const draft = new Draft(guard);
  draft.edit(guard, cond, load.text.replace(/Load\(\)$/, "CompareAndSwap(false, true)"));
  draft.remove(store);
  yield* draft.finish("compareAndSwap");
}
