import type { Node, Span } from "../../../go/syntax/ast.js";
import { typeOf, underlying } from "../../../go/types/index.js";
import { type Cursor, distinct } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { mayChangeSignature, PairedVariable, type PairedVariableKind } from "../parts/paired-variable.js";
import { giveUpOn } from "../parts/sending.js";
import type { Fault, Participant } from "../reading/fault.js";
import { isEndless, loopsAround } from "../reading/loops.js";
import { mentionsAs } from "../reading/mentions.js";
import { callOf, callThrough, channelOf, isRecursive, statementOfCall, usesOf } from "../reading/operations.js";
import { isReadOnlyByOwner, staysWith } from "../reading/ownership.js";
import { isSame, parametersOf, referenceOf, spellAt } from "../reading/reference.js";
import { isContext } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";
import { closeAtEndOf } from "./move-close.js";

const DONE: PairedVariableKind = {
  shortName: "done",
  suffix: "Done",
  type: () => "chan struct{}",
  parameterType: () => "<-chan struct{}",
  value: "make(chan struct{})",
};

/** Makes each send of the senders' functions give up once the channel's done channel is closed. */
function watch(draft: Draft, doneAt: PairedVariable["at"], senders: readonly Participant[]): void {
  const watched = new Set<Cursor["node"]>();
  for (const sender of senders) {
    const sends = sender.cursor.function?.findOwn("SendStmt") ?? [];
    const alike = sends.filter((send) => isSame(referenceOf(send, send.node.chan), sender.channel));
    for (const cursor of distinct<Cursor>([sender.cursor, ...alike]).filter(({ node }) => !watched.has(node))) {
      watched.add(cursor.node);
      giveUpOn(draft, { ...sender, cursor }, doneAt(cursor, sender.channel));
    }
  }
}

/** For a receiver that closes the channel to say that it wants no more. */
export function* closeDoneInstead({ at, senders, made }: Fault): Repairs {
  const [statement, call, sender] = [statementOfCall(at.cursor), callOf(at.cursor), senders[0]];
  if (!statement || !call || !sender) return;
  // A receiver that goes on reading needs the sender to close the channel.
  for (const senderCloses of [false, true]) {
    const draft = new Draft(statement);
    const done = new PairedVariable(draft, {
      ...DONE,
      parameterType: (cursor) => (cursor.function?.contains(call) ? "chan<- struct{}" : "<-chan struct{}"),
    });
    draft.edit(call, call.node, `close(${done.at(call, at.channel)})`);
    if (senderCloses) closeAtEndOf(draft, sender, made);
    watch(draft, (cursor, channel) => done.at(cursor, channel), senders);
    yield* draft.finish("stopWithDone");
  }
}

/** A close inside the receiving loop is surely meant to stop the sender, and a repair should keep that meaning. */
export function stopMidway(fault: Fault): Repairs {
  return loopsAround(fault.at.cursor).some((loop) => fault.receivers.some(({ cursor }) => loop.contains(cursor)))
    ? closeDoneInstead(fault)
    : [];
}

/**
 * For a function that starts its senders and may return before it has heard them out. With no buffer, no send could
 * succeed after that. With one, a sender that used to finish its work might now be stopped.
 */
export function* stopOnReturn({ at, senders, capacity }: Fault): Repairs {
  if (capacity !== 0 && mayHaveWorkLeft(at)) return;
  const draft = new Draft(at.cursor);
  const done = new PairedVariable(draft, { ...DONE, closedOnReturnFor: isReadOnlyByOwner });
  watch(draft, (cursor, channel) => done.at(cursor, channel), [at, ...senders]);
  yield* draft.finish("stopWithDone");
}

function mayHaveWorkLeft({ cursor }: Participant): boolean {
  const loops = loopsAround(cursor);
  return loops.length > 0 ? !loops.some(isEndless) : cursor.function !== undefined && isRecursive(cursor.function);
}

/**
 * For a generator or a fan-in, which returns its channel: it takes a done channel, and each caller closes one on
 * return. The callers must all be in sight, and none may pass the channel on to a reader that outlives it.
 */
export function* stopFromCaller({ at, senders, made, capacity }: Fault): Repairs {
  const maker = made?.function?.as("FuncDecl");
  const all = [at, ...senders];
  if (!maker || !mayChangeSignature(maker) || (capacity !== 0 && mayHaveWorkLeft(at))) return;
  if (!all.every(({ cursor }) => maker.contains(cursor) && cursor.function?.node !== maker.node)) return;
  const draft = new Draft(maker);
  const done = draft.freshName(maker.body[0] ?? maker, "done", "stop");
  const { params } = maker.node.typeExpr;
  // A function that has a context is stopped by that.
  const parameters = parametersOf(maker.node).map((name) => referenceOf(maker, name));
  if (parameters.some((parameter) => !parameter || isContext(parameter))) return;
  prependToList(draft, maker, params.start + 1, `${done} <-chan struct{}`, params.list[0]);
  watch(draft, () => done, all);

  const names = new Map<Node, string>();
  for (const use of usesOf(maker)) {
    const call = callThrough(use);
    const [caller, statement] = [call?.function, call?.statements.at(-1)];
    const isChannel = call && underlying(typeOf(call.scope, call.node)).kind === "channel";
    if (!isChannel || !caller || !statement || caller.node === maker.node || !staysWith(caller, call)) return;
    const name = names.get(caller.node) ?? closedOnReturnBefore(statement) ?? declareDone(draft, statement);
    names.set(caller.node, name);
    prependToList(draft, call, call.node.lparen + 1, name, call.node.args[0]);
  }
  yield* draft.finish("stopWithDone");
}

function prependToList(draft: Draft, near: Cursor, opening: number, item: string, first: Span | undefined): void {
  const start = first?.start ?? opening;
  draft.edit(near, { start, end: start }, first ? `${item}, ` : item);
}

function declareDone(draft: Draft, before: Cursor): string {
  const name = draft.freshName(before, "done", "stop");
  draft.insertBefore(
    before,
    `${name} := ${draft.builtin(before, "make")}(chan struct{})\ndefer ${draft.builtin(before, "close")}(${name})`,
  );
  return name;
}

/** A done channel that the function has already: nothing but a deferred close ever makes it ready. */
function closedOnReturnBefore(statement: Cursor): string | undefined {
  const channels = statement.earlier.flatMap((earlier) => {
    const call = earlier.as("DeferStmt") && callOf(earlier);
    return (call && channelOf(call)) ?? [];
  });
  const done = channels.find((channel) => {
    const { origin } = channel.variable;
    const isToken =
      channel.fields.length === 0 && origin?.kind === "value" && statement.textOf(origin.expr) === DONE.value;
    return isToken && mentionsAs(channel, "send", "close", "assign").length === 1;
  });
  return spellAt(done, statement);
}
