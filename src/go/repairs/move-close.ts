import { Draft } from "./editing/draft.js";
import type { Spot } from "./editing/spot.js";
import { closeCall, closeWhenAllDone, deferCloseIn, isShared, removeStatement } from "./parts/close.js";
import { goroutinesOf, runFirst, stretchesOver } from "./parts/goroutines.js";
import { closesIn, isRecursive, isWait, statementOfCall } from "./reading/operations.js";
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

/** Of two closes in one goroutine, a deferred one is the one to keep, since it covers every path. */
export function* removeEitherClose(scene: Scene): Repairs {
  const { at, other } = scene;
  if (!other || other.spot.node === at.spot.node) return;
  const both = [without(at, "removeClose", scene), without(other, "removeEarlierClose", scene)];
  for (const repairs of statementOfCall(at.spot)?.as("DeferStmt") ? both.reverse() : both) yield* repairs;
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
  } else if (sender.task !== closer.task) {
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
  else if (outermost.channel && closesIn(fn, outermost.channel).length > 0) return;
  else if (go && (isRecursive(fn) || isShared(outermost) || fn.scope !== go.scope)) {
    runFirst(draft, go, `defer ${closeCall(draft, go, spawn.channel)}`);
  } else deferCloseIn(draft, outermost, made);
}

/** Moves the close, or the call that leads to it, down its block: past the late send, or past a `Wait`. */
export function* closeLater({ closers: [closer], senders, names }: Scene): Repairs {
  const sends = senders.flatMap(trailOf).map(({ spot }) => spot);
  const isSending = (statement: Spot): boolean => sends.some((send) => statement.contains(send));
  for (const { spot } of closer?.frames ?? []) {
    const statement = statementOfCall(spot)?.as("ExprStmt");
    if (!statement) continue;
    // A close at the end of a loop's body was meant for the end of the loop.
    const loop = statement.later.length === 0 ? statement.parent?.parent?.as("ForStmt", "RangeStmt") : undefined;
    const lastSend = [loop?.statement, ...statement.later].findLast((next) => next && isSending(next));
    const wait = (loop?.statement ?? statement).later.find(isWait);
    for (const anchor of [lastSend, wait]) {
      if (!anchor || anchor.as("ReturnStmt")) continue;
      const draft = new Draft(statement);
      draft.insertAfter(anchor, draft.cut(statement));
      yield* draft.finish(anchor === wait ? "closeAfterSenders" : "closeAfterSends", names);
    }
  }
}
