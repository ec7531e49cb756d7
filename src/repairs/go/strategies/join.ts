import type { CallExpr, FuncDecl } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft, runLiteral } from "../editing/draft.js";
import { countIn, mayWaitBeside, waitGroupOf } from "../parts/goroutines.js";
import { statementsAfter } from "../parts/leaving.js";
import { anyOverlap, effectfulCalls, importedCallee, readsIn, writesIn } from "../reading/effects.js";
import type { Fault } from "../reading/fault.js";
import { mayLeave } from "../reading/loops.js";
import { channelOf, closesIn, isWait, receiverOfCall } from "../reading/operations.js";
import { isSame, libraryTypeOf, type Reference, referenceOf, spellAt } from "../reading/reference.js";
import { isNeverReplaced } from "../reading/stability.js";
import { endingOf } from "../reading/termination.js";
import type { Repairs } from "../suggestions.js";

/**
 * For `wg.Wait(); close(ch)` ahead of the loop that would let the senders finish. The end of that loop then does the
 * work of the `Wait`, so nothing before it may read what the goroutines write.
 */
export function* waitInGoroutine({ at, names }: Fault): Repairs {
  const { spawn } = at;
  const [fn, group] = [spawn?.cursor.function, waitGroupOf(at)];
  if (!fn || !spawn?.channel) return;
  for (const close of closesIn(fn, spawn.channel)) {
    const wait = close.earlier.at(-1);
    if (!wait || !isWait(wait) || !close.as("ExprStmt") || !isSame(receiverOfCall(wait, "Wait"), group)) continue;
    if (!mayWaitBeside(group, close) || !isNeverReplaced(spawn.channel, close) || needsTheWait(close, spawn.channel))
      continue;
    const draft = new Draft(wait);
    const both = { start: wait.node.start, end: draft.extentOf(close).end };
    draft.replace(wait, runLiteral("go", draft.codeOf(wait, both)), both);
    yield* draft.finish("waitInGoroutine", names);
  }
}

function needsTheWait(close: Cursor, channel: Reference): boolean {
  const rest = statementsAfter(close);
  const drain = rest.findIndex((next) => {
    const loop = next.as("RangeStmt");
    return loop && isSame(channelOf(loop), channel) && !mayLeave(loop);
  });
  const unguarded = drain < 0 ? rest : rest.slice(0, drain + 1);
  const starts =
    close.function
      ?.findOwn("GoStmt", "ExprStmt")
      .filter((start) => start.as("GoStmt") ?? receiverOfCall(start, "Go")) ?? [];
  const shared = starts
    .flatMap(writesIn)
    .filter((write) => !libraryTypeOf(write)?.startsWith("sync.") && !isSame(write, channel));
  const reads = unguarded.flatMap(readsIn).filter((read) => !isSame(read, channel));
  // Something else that is done between the `Wait` and the loop may count on the goroutines' effects.
  const actsFirst = unguarded
    .slice(0, drain < 0 ? undefined : -1)
    .some((next) => effectfulCalls(next).length > 0 && !readsIn(next).some((read) => isSame(read, channel)));
  return anyOverlap(shared, reads) || (drain >= 0 && actsFirst);
}

/** Waits at the end of `main`, or after its deferred calls if it has any, since those may be what stops the goroutine. */
export function* joinGoroutine({ at, other }: Fault): Repairs {
  const go = at.cursor.around("GoStmt");
  const main = go?.function?.as("FuncDecl");
  const top = go?.statements.at(-1);
  if (!go || !top || main?.node.name.name !== "main") return;
  const ending = endingOf(go.locate(go.node.call));
  if (ending === "never") return;
  const exit = main.body.find((statement) => statement.as("DeferStmt"));
  const last = main.body.at(-1) ?? top;
  const draft = new Draft(go);
  const existing = other && spellAt(waitGroupOf(other), last, last.node.end);
  if (exit || main.findOwn("ReturnStmt").length > 0) {
    const before = exit && exit.node.start < top.node.start ? (main.body[0] ?? top) : top;
    countIn(draft, before, [go], (group) => `\ndefer ${group}.Wait()`);
  } else draft.insertAfter(last, `${existing ?? countIn(draft, top, [go])}.Wait()`);
  const isSure = ending === "surely" || (ending === "whenTold" && tellsToStop(main));
  yield* draft.finish(isSure ? "joinGoroutine" : "joinGoroutineChoice");
}

/** Whether `main` itself closes a channel or cancels a context, and waits for no signal from outside the process. */
function tellsToStop(main: Cursor<FuncDecl>): boolean {
  const calls = main.find("CallExpr");
  const isStop = (call: Cursor<CallExpr>): boolean =>
    call.scope.builtinOf(call.node.fun) === "close" ||
    libraryTypeOf(referenceOf(call, call.node.fun)) === "context.CancelFunc";
  return calls.some(isStop) && !calls.some((call) => importedCallee(call)?.startsWith("os/signal."));
}
