import type { GoStmt } from "../../../go/syntax/ast.js";
import { receiverOf } from "../../../go/types/index.js";
import { Draft } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { closeCall, closeWhenAllDone, deferCloseIn, isShared, removeStatement } from "../parts/close.js";
import { goroutinesOf, runFirst, rangesOver } from "../parts/goroutines.js";
import { closesIn, filesAround, isWait } from "../reading/operations.js";
import { isSame, type Reference, referenceOf } from "../reading/reference.js";
import type { Participant, Frame, Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** Starts a draft by removing the reader's own closes, which cannot run until its loop has ended. */
function draftFor({ at }: Fault, near: Cursor, except?: Cursor): Draft {
  const draft = new Draft(near);
  for (const { cursor, channel } of at.frames) {
    if (!cursor.function || !channel || cursor.function.node === except?.node) continue;
    const late = closesIn(cursor.function, channel).filter(
      (close) => close.as("DeferStmt") ?? close.node.start > cursor.node.start,
    );
    for (const close of late) removeStatement(draft, close);
  }
  return draft;
}

/** For a single producer: a deferred close in it, or around it. */
export function* closeInProducer(fault: Fault): Repairs {
  const { made, names } = fault;
  const producer = soleProducerOf(fault);
  if (!producer) return;
  for (const frame of framesThatMayClose(producer, made)) {
    const draft = draftFor(fault, frame.cursor, frame.cursor.function);
    deferCloseIn(draft, frame, made);
    yield* draft.finish("deferClose", names);
  }
  const go = producer.spawn?.cursor.as("GoStmt");
  if (!go || !producer.spawn || go.node.call.fun.type === "FuncLit") return;
  const twins = similarStarts(go, producer.spawn.channel);
  for (const starts of twins.length > 1 ? [twins, twins.filter(({ cursor }) => cursor.node === go.node)] : [twins]) {
    const draft = draftFor(fault, go);
    for (const { cursor, channel } of starts) runFirst(draft, cursor, `defer ${closeCall(draft, cursor, channel)}`);
    yield* draft.finish("closeInWrapper", names);
  }
}

/** The statements of a block that start the same producer, each with a channel of its own. They share the defect. */
function similarStarts(
  go: Cursor<GoStmt>,
  channel: Reference | undefined,
): { cursor: Cursor<GoStmt>; channel: Reference | undefined }[] {
  const { fun, args } = go.node.call;
  const index = args.findIndex((argument) => isSame(referenceOf(go, argument), channel));
  const twins = (go.parent?.body ?? [])
    .flatMap((statement) => statement.as("GoStmt") ?? [])
    .filter(({ node }) => go.textOf(node.call.fun) === go.textOf(fun))
    .map((cursor) => ({ cursor, channel: referenceOf(cursor, cursor.node.call.args[index]) }));
  const areApart = twins.every((twin) => twins.filter((other) => isSame(other.channel, twin.channel)).length === 1);
  return index >= 0 && twins.length > 0 && areApart ? twins : [{ cursor: go, channel }];
}

function soleProducerOf({ senders, other, cause, at, made }: Fault): Participant | undefined {
  if (senders.length === 0) return cause === "nil-channel" ? undefined : other;
  const goroutines = goroutinesOf(senders, made);
  return goroutines.several ? undefined : (senders.find(({ task }) => task !== at.task) ?? senders.at(-1));
}

/** Those whose function has a close already, then the one whose return ends the sending. */
function framesThatMayClose({ frames, outermost, spawn }: Participant, made: Fault["made"]): Frame[] {
  const closing = frames.filter(
    ({ cursor, channel }) => cursor.function && channel && closesIn(cursor.function, channel)[0],
  );
  const making = frames.filter(({ cursor }) => made && cursor.function?.node === made.function?.node);
  return [...new Set([...closing, ...(spawn && !isShared(outermost) ? [outermost] : making)])];
}

export function* closeAfterSenders(fault: Fault): Repairs {
  const { senders, made, names } = fault;
  const { spawns, several } = goroutinesOf(senders, made);
  if (!several) return;
  for (const range of rangesOver(spawns, made)) {
    const draft = draftFor(fault, range.first);
    closeWhenAllDone(draft, senders, range);
    yield* draft.finish("closeAfterSenders", names);
  }
}

/** For a sender that is no goroutine of its own, and so does not end when its sending does. */
export function* closeBeforeWait(fault: Fault): Repairs {
  const { senders, at, made, names } = fault;
  const sender = senders.at(-1);
  if (!sender || (sender.spawn && sender.task !== at.task)) return;
  for (const { cursor, channel } of waitsOfOwner(sender)) {
    const draft = new Draft(cursor);
    draft.insertBefore(cursor, closeCall(draft, cursor, channel));
    yield* draft.finish("closeBeforeWait", names);
  }
  for (const { cursor, channel } of sender.frames.toReversed()) {
    if (cursor !== sender.outermost.cursor && cursor.function?.node !== made?.function?.node) continue;
    for (const { last } of rangesOver([cursor], made)) {
      const draft = draftFor(fault, last);
      draft.insertAfter(last, closeCall(draft, last, channel));
      yield* draft.finish("closeAfterSends", names);
    }
  }
}

/** For a channel in a field of the sender's receiver: the calls of `Wait` in the methods of that type. */
function waitsOfOwner({ cursor, channel }: Participant): { cursor: Cursor; channel: Reference }[] {
  const method = cursor.function?.as("FuncDecl")?.node;
  const selfOf = (near: Cursor): Reference | undefined =>
    referenceOf(near, near.function?.as("FuncDecl")?.node.recv?.list[0]?.names[0]);
  if (!method || !channel || !isSame({ ...channel, fields: [] }, selfOf(cursor))) return [];
  const owner = receiverOf(method)?.name?.name;
  const methods = filesAround(cursor).flatMap((file) =>
    file.scope.file.tree.decls
      .filter((decl) => decl.type === "FuncDecl" && receiverOf(decl)?.name?.name === owner)
      .map((decl) => file.locate(decl)),
  );
  return methods
    .flatMap(({ body }) => body.filter(isWait))
    .flatMap((wait) => {
      const self = selfOf(wait);
      return self ? [{ cursor: wait, channel: { ...self, fields: channel.fields } }] : [];
    });
}
