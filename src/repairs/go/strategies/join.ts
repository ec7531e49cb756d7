import { Draft, runLiteral } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { countIn, waitGroupOf } from "../parts/goroutines.js";
import { closesIn, isWait, receiverOfCall } from "../reading/operations.js";
import { isSame, spellAt } from "../reading/reference.js";
import type { Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** For `wg.Wait(); close(ch)` ahead of the loop that would let the senders finish. */
export function* waitInGoroutine({ at, names }: Fault): Repairs {
  const { spawn } = at;
  const [fn, group] = [spawn?.cursor.function, waitGroupOf(at)];
  if (!fn || !spawn?.channel) return;
  for (const close of closesIn(fn, spawn.channel)) {
    const wait = close.earlier.at(-1);
    if (!wait || !isWait(wait) || !close.as("ExprStmt") || !isSame(receiverOfCall(wait, "Wait"), group)) continue;
    const draft = new Draft(wait);
    const both = { start: wait.node.start, end: draft.extentOf(close).end };
    draft.replace(wait, runLiteral("go", draft.codeOf(wait, both)), both);
    yield* draft.finish("waitInGoroutine", names);
  }
}

/** Waits at the end of `main`, or after its deferred calls if it has any, since those may be what stops the goroutine. */
export function* joinGoroutine({ at, other }: Fault): Repairs {
  const go = at.cursor.around("GoStmt");
  const main = go?.function?.as("FuncDecl");
  const top = go?.statements.at(-1);
  if (!go || !top || main?.node.name.name !== "main" || other?.frames.some(({ cursor }) => neverReturns(cursor)))
    return;
  const exit = main.body.find((statement) => statement.as("DeferStmt"));
  const last = main.body.at(-1) ?? top;
  const draft = new Draft(go);
  const existing = other && spellAt(waitGroupOf(other), last, last.node.end);
  if (exit || main.findOwn("ReturnStmt").length > 0) {
    const before = exit && exit.node.start < top.node.start ? (main.body[0] ?? top) : top;
    countIn(draft, before, [go], (group) => `\ndefer ${group}.Wait()`);
  } else draft.insertAfter(last, `${existing ?? countIn(draft, top, [go])}.Wait()`);
  yield* draft.finish("joinGoroutine");
}

/** Waiting for a goroutine that works for ever would hang `main`, with nothing blocked for a run to show. */
function neverReturns(cursor: Cursor): boolean {
  const loops = cursor.function?.findOwn("ForStmt").filter((loop) => !loop.node.cond) ?? [];
  return loops.some((loop) => loop.findOwn("ReturnStmt", "BranchStmt").length === 0);
}
