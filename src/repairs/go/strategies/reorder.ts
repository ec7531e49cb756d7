import { Draft, runLiteral } from "../editing/draft.js";
import { distinct, type Cursor } from "../editing/cursor.js";
import { plainSend } from "../parts/sending.js";
import { channelOf, receiverOfCall, receivesIn, statementOfCall } from "../reading/operations.js";
import { dependsOn, isSame, meansTheSameAt, mentions, spellAt } from "../reading/reference.js";
import { isSemaphore, type Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** For an operation that comes before the `go` statement of its partner. */
export function* startGoroutineFirst(fault: Fault): Repairs {
  const { at, names } = fault;
  if (isSemaphore(fault)) return;
  for (const { cursor, channel } of at.frames) {
    for (const blocked of cursor.statements) {
      const { later } = blocked;
      const startsPartner = (next: Cursor): boolean =>
        next.findOwn("GoStmt").some((go) => channel && mentions(go, channel.variable));
      const start = later.find(startsPartner);
      if (!start) continue;
      const passed = later.slice(0, later.indexOf(start) + 1);
      // A path that leaves in between would lose the operation.
      if (passed.some((statement) => statement.findOwn("ReturnStmt", "BranchStmt").length > 0)) continue;
      const draft = new Draft(blocked);
      if (passed.some((statement) => dependsOn(statement, blocked)) || !meansTheSameAt(blocked, start.node.end))
        continue;
      draft.insertAfter(start, draft.cut(blocked));
      yield* draft.finish("startGoroutineFirst", names);
    }
  }
}

/** For a call that waits for the code after it, and so was meant to be a goroutine. */
export function* runInGoroutine({ at, names }: Fault): Repairs {
  for (const { cursor, channel } of at.frames.slice(1)) {
    const call = statementOfCall(cursor)?.as("ExprStmt");
    const following = call?.statements.flatMap(({ later }) => later);
    const partners = following?.filter((next) => channel && mentions(next, channel.variable));
    // A loop that is never closed would be taken for a worker that is meant to last.
    const ends = !at.cursor.as("RangeStmt") || partners?.some((partner) => partner.named("close").length > 0);
    // In a goroutine, a `Wait` would race with the `Add` that comes after the call.
    const waits = at.cursor.function?.named("Wait").length && following?.some((next) => next.named("Add").length > 0);
    if (!call || !partners?.length || !ends || waits) continue;
    const draft = new Draft(call);
    draft.edit(call, { start: call.node.start, end: call.node.start }, "go ");
    yield* draft.finish("runInGoroutine", names);
  }
}

/** For two goroutines that each receive before they send what the other is waiting for. */
export function* sendFirst({ at, cause, names }: Fault): Repairs {
  const { statement } = at.cursor;
  const send = statement?.later[0] && plainSend(statement.later[0]);
  if (cause !== "cycle" || !statement || !send || at.cursor.as("SendStmt") || dependsOn(send, statement)) return;
  if (statement.as("AssignStmt")?.node.tok === "=") return;
  const draft = new Draft(statement);
  draft.insertBefore(statement, draft.cut(send));
  yield* draft.finish("sendFirst", names);
}

/** For a goroutine whose last act, releasing a semaphore or saying that it is done, an early `return` skips. */
export function* deferOperation({ at }: Fault): Repairs {
  const { channel, cursor } = at;
  const literals = cursor.function?.findOwn("GoStmt").map((go) => go.locate(go.node.call.fun).as("FuncLit")) ?? [];
  for (const fn of distinct(literals)) {
    const last = fn.body.at(-1);
    const operation = last && (cursor.as("SendStmt") ? bareReceive(last) : plainSend(last));
    const [first, second] = fn.body;
    if (!operation || !first || !isSame(channelOf(operation), channel) || !fn.findOwn("ReturnStmt")[0]) continue;
    if (fn.body.some((statement) => statement.node !== last.node && dependsOn(last, statement))) continue;
    const draft = new Draft(fn);
    const before = second && first.as("DeferStmt") ? second : first;
    draft.insertBefore(before, runLiteral("defer", draft.cut(last)));
    yield* draft.finish("deferOperation", { operation: last.text });
  }
}

function bareReceive(statement: Cursor): Cursor | undefined {
  const x = statement.as("ExprStmt")?.node.x;
  return receivesIn(statement).find(({ node }) => node === x);
}

/** For a wait that follows an `if` of which only one branch starts the goroutine. */
export function* waitInBranch({ at, names }: Fault): Repairs {
  const { channel, cursor } = at;
  const wait = cursor.statement;
  const branching = wait?.earlier.at(-1)?.as("IfStmt");
  if (!channel || !wait || !bareReceive(wait) || !branching) return;
  const starts = branching.findOwn("GoStmt").filter((go) => mentions(go, channel.variable));
  const last = starts.length === 1 ? starts[0]?.parent?.body.at(-1) : undefined;
  if (!last || !meansTheSameAt(wait, last.node.end)) return;
  const draft = new Draft(wait);
  draft.insertAfter(last, draft.cut(wait));
  yield* draft.finish("waitInBranch", names);
}

/** For a wait under a deferred unlock, when nothing from the wait onwards touches what the lock guards. */
export function* unlockFirst({ at, cause, names }: Fault): Repairs {
  const wait = at.cursor.statements.at(-1);
  if (cause !== "partner-waits" || !wait) return;
  for (const method of ["Unlock", "RUnlock"]) {
    const unlock = wait.earlier.find((statement) => statement.as("DeferStmt") && receiverOfCall(statement, method));
    const lock = unlock && receiverOfCall(unlock, method);
    const name = spellAt(lock, wait);
    // What a lock that is no field guards, the code does not say.
    if (!lock || !name || lock.fields.length === 0) continue;
    const leavesEarlier = unlock.later.some(
      (next) => next.node.end <= wait.node.start && next.findOwn("ReturnStmt")[0],
    );
    if (leavesEarlier || [wait, ...wait.later].some((statement) => mentions(statement, lock.variable))) continue;
    const draft = new Draft(wait);
    draft.remove(unlock);
    draft.insertBefore(wait, `${name}.${method}()`);
    yield* draft.finish("unlockFirst", { ...names, lock: name });
  }
}
