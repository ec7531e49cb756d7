import { Draft } from "./editing/draft.js";
import type { Spot } from "./editing/spot.js";
import { closeCall, closeWhenAllDone, deferCloseIn, isShared, removeStatement } from "./parts/close.js";
import { goroutinesOf, runFirst, stretchesOver } from "./parts/goroutines.js";
import { isSame, meansTheSameAt } from "./reading/reference.js";
import { callOf, channelOf, closesIn, isRecursive, isWait, statementOfCall } from "./reading/operations.js";
import { type Actor, type Scene, trailOf } from "./reading/scene.js";
import type { Repairs } from "./suggestions.js";

function* without({ spot }: Actor, id: "removeClose" | "removeEarlierClose", { names }: Scene): Repairs {
  const statement = statementOfCall(spot);
  if (!statement) return;
  const draft = new Draft(statement);
  removeStatement(draft, statement);
  yield* draft.finish(id, names);
}

export function removeClose(scene: Scene): Repairs {
  return without(scene.at, "removeClose", scene);
}

/** Removes whichever of two closes the other one makes needless. */
export function* removeEitherClose(scene: Scene): Repairs {
  const { at, other } = scene;
  if (!other || other.spot.node === at.spot.node) return;
  if (covers(other, at)) yield* without(at, "removeClose", scene);
  if (covers(at, other)) yield* without(other, "removeEarlierClose", scene);
}

/** Whether one close runs on every path on which another does. Between functions, only a run can tell. */
function covers({ spot: kept }: Actor, { spot: removed }: Actor): boolean {
  if (kept.function?.node !== removed.function?.node) return true;
  const isDeferred = (close: Spot): boolean => statementOfCall(close)?.node.type === "DeferStmt";
  return kept.statement?.parent?.contains(removed) === true && (isDeferred(kept) || !isDeferred(removed));
}

/** Takes the close from a goroutine that does not know when the sending ends, and gives it to those that do. */
export function* leaveCloseToSender({ senders, closers: [closer], made, names }: Scene): Repairs {
  const close = closer && statementOfCall(closer.spot);
  const [sender] = senders;
  if (!close || !sender) return;
  const { spawns, several } = goroutinesOf(senders, made);
  if (several) {
    for (const stretch of stretchesOver(spawns, made)) {
      const draft = new Draft(close);
      removeStatement(draft, close);
      closeWhenAllDone(draft, senders, stretch);
      yield* draft.finish("closeAfterSenders", names);
    }
  } else if (sender.task !== closer.task || (close.function && isRecursive(close.function))) {
    const draft = new Draft(close);
    removeStatement(draft, close);
    closeAtEndOf(draft, sender, made);
    yield* draft.finish("leaveCloseToSender", names);
  }
}

/** Makes sure that the channel is closed when a sender's goroutine ends. */
export function closeAtEndOf(draft: Draft, { outermost, spawn }: Actor, made: Scene["made"]): void {
  const fn = outermost.spot.function;
  const go = spawn?.spot.as("GoStmt");
  if (!fn || !spawn) draft.abandon();
  else if (outermost.channel && closesIn(fn, outermost.channel).length > 0 && !isRecursive(fn)) return;
  else if (go && (isRecursive(fn) || isShared(outermost) || fn.scope !== go.scope)) {
    runFirst(draft, go, `defer ${closeCall(draft, go, spawn.channel)}`);
  } else deferCloseIn(draft, outermost, made);
}

/** Moves the close, or the call that leads to it, down its block: past the late send, or past a `Wait`. */
export function* closeLater({ closers: [closer], senders, names }: Scene): Repairs {
  const sends = senders.flatMap(trailOf).map(({ spot }) => spot);
  for (const { spot, channel } of closer?.frames ?? []) {
    const statement = statementOfCall(spot)?.as("ExprStmt");
    if (!statement) continue;
    // The run ends at the first late send, so it does not show those that follow.
    const isSending = (next: Spot): boolean =>
      sends.some((send) => next.contains(send) || isSameCallee(send, next)) ||
      next.find("SendStmt").some((send) => isSame(channelOf(send), channel));
    // A close that each turn of a loop runs was meant for the end of the loop.
    const loop = statement.parent?.parent?.as("ForStmt", "RangeStmt");
    const after = loop?.statement ? [loop.statement, ...loop.statement.later] : statement.later;
    const lastSend = after.findLast(isSending);
    const wait = after.find(isWait);
    for (const anchor of [lastSend, wait]) {
      if (!anchor || anchor.as("ReturnStmt") || !meansTheSameAt(statement, anchor.node.end)) continue;
      const draft = new Draft(statement);
      draft.insertAfter(anchor, draft.cut(statement));
      yield* draft.finish(anchor === wait ? "closeAfterSenders" : "closeAfterSends", names);
    }
  }
}

function isSameCallee(a: Spot, b: Spot): boolean {
  const [first, second] = [callOf(a), callOf(b)].map((call) => call?.textOf(call.node.fun));
  return first !== undefined && first === second;
}

/** For a close that comes too early, in a function that closes again later. */
export function* removeEarlyClose(scene: Scene): Repairs {
  const [closer] = scene.closers;
  const fn = closer?.spot.function;
  if (fn && closer.channel && closesIn(fn, closer.channel).length > 1)
    yield* without(closer, "removeEarlierClose", scene);
}
