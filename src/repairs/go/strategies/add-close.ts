import type { FuncDecl, FuncLit, GoStmt } from "../../../go/syntax/ast.js";
import { receiverOf } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import {
  closeCall,
  closeInWrapper,
  closeWhenAllDone,
  deferCloseIn,
  isShared,
  removeStatement,
} from "../parts/close.js";
import { goroutinesOf, rangesOver } from "../parts/goroutines.js";
import { mayJumpOut, overlaps, readsIn } from "../reading/effects.js";
import { assigneeOf, type Fault, type Frame, type Participant } from "../reading/fault.js";
import { closesIn, filesAround, isRecursive, isWait, parameterFor } from "../reading/operations.js";
import { declarationOf, isSame, mentions, type Reference, referenceOf } from "../reading/reference.js";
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
  const similar = similarStarts(go, producer.spawn.channel);
  for (const starts of similar.length > 1
    ? [similar, similar.filter(({ cursor }) => cursor.node === go.node)]
    : [similar]) {
    const draft = draftFor(fault, go);
    for (const { cursor, channel } of starts) closeInWrapper(draft, cursor, channel);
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
  const starts = (go.parent?.body ?? [])
    .flatMap((statement) => statement.as("GoStmt") ?? [])
    .filter(({ node }) => go.textOf(node.call.fun) === go.textOf(fun))
    .map((cursor) => ({ cursor, channel: referenceOf(cursor, cursor.node.call.args[index]) }));
  const areApart = starts.every((start) => starts.filter((other) => isSame(other.channel, start.channel)).length === 1);
  return index >= 0 && starts.length > 0 && areApart ? starts : [{ cursor: go, channel }];
}

/**
 * For a function that closes, or hands the channel on, only after some early returns: closes before each of them.
 * Unlike a `defer`, this leaves every other path as it is.
 */
export function* closeBeforeReturn({ at, other, senders, made, names }: Fault): Repairs {
  const frames = [
    ...(other?.frames ?? []),
    ...senders.flatMap(({ frames }) => frames),
    ...(at.spawn ? [at.spawn] : []),
  ];
  const owner = made && { cursor: made, channel: assigneeOf(made) };
  const parameters = (made?.function?.find("CallExpr") ?? []).flatMap((call) =>
    call.node.args.flatMap((argument) => {
      const parameter = isSame(referenceOf(call, argument), owner?.channel)
        ? parameterFor(call.locate(argument))
        : undefined;
      return parameter ? [{ cursor: declarationOf(parameter.variable), channel: parameter }] : [];
    }),
  );
  for (const { cursor, channel } of [...frames, ...(owner ? [owner] : []), ...parameters]) {
    const fn = cursor.function;
    if (!fn || !channel || isRecursive(fn)) continue;
    const exits = earlyReturns(fn, channel, made);
    if (!exits[0]) continue;
    const draft = new Draft(fn);
    for (const exit of exits) draft.insertBefore(exit, closeCall(draft, exit, channel));
    yield* draft.finish("closeBeforeReturn", names);
  }
}

/** The returns that come after the channel is made and before the function has done anything that could close it. */
function earlyReturns(fn: Cursor<FuncDecl | FuncLit>, channel: Reference, made: Fault["made"]): Cursor[] {
  const isFinish = (statement: Cursor): boolean =>
    closesIn(statement, channel).some(({ node }) => node === statement.node) ||
    (!!statement.as("DeferStmt") && mentions(statement, channel.variable));
  const finish = fn.body.find(isFinish);
  const start = made?.function?.node === fn.node ? made.node.end : fn.node.start;
  const isSettled = (statement: Cursor): boolean => closesIn(statement, channel).length > 0 && !mayJumpOut(statement);
  return fn.findOwn("ReturnStmt").filter((exit) => {
    const isEarly = finish && start < exit.node.start && exit.node.end <= finish.node.start;
    const before = exit.statements.flatMap(({ earlier }) => earlier);
    return isEarly && !readsIn(exit).some((read) => overlaps(read, channel)) && !before.some(isSettled);
  });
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
