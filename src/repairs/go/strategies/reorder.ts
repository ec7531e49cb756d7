import type { CallExpr, Node } from "../../../go/syntax/ast.js";
import { typeOfEntity, underlying } from "../../../go/types/index.js";
import { type Cursor, distinct } from "../editing/cursor.js";
import { Draft, runLiteral } from "../editing/draft.js";
import { plainSend } from "../parts/sending.js";
import { anyOverlap, assignedIn, canSwap, isPure, mayJumpOut, readsIn } from "../reading/effects.js";
import { type Fault, isSemaphore } from "../reading/fault.js";
import { loopsAround } from "../reading/loops.js";
import { mentionsAs } from "../reading/mentions.js";
import { calleeOf, callOf, channelOf, receiverOfCall, receivesIn, statementOfCall } from "../reading/operations.js";
import {
  declarationOf,
  dependsOn,
  isParameter,
  isSame,
  libraryTypeOf,
  meansTheSameAt,
  mentions,
  type Reference,
  typeOfReference,
} from "../reading/reference.js";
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
      if ([blocked, ...passed].some(mayJumpOut) || !canSwap(blocked, passed, channel)) continue;
      const draft = new Draft(blocked);
      if (passed.some((statement) => dependsOn(statement, blocked)) || !meansTheSameAt(blocked, start.node.end))
        continue;
      draft.insertAfter(start, draft.cut(blocked));
      yield* draft.finish("startGoroutineFirst", names);
    }
  }
}

/**
 * For a call that waits for the code after it, and so was meant to be a goroutine. The two then run side by side, so
 * neither may write what the other uses.
 */
export function* runInGoroutine({ at, names }: Fault): Repairs {
  for (const { cursor, channel } of at.frames.slice(1)) {
    const call = statementOfCall(cursor)?.as("ExprStmt");
    const following = call?.statements.flatMap(({ later }) => later);
    const partners = following?.filter((next) => channel && mentions(next, channel.variable));
    // A loop that is never closed would be taken for a worker that is meant to last.
    const ends = !at.cursor.as("RangeStmt") || partners?.some((partner) => partner.named("close").length > 0);
    if (!call || !following || !partners?.length || !ends || !mayRunBeside(call, following, channel)) continue;
    const draft = new Draft(call);
    draft.edit(call, { start: call.node.start, end: call.node.start }, "go ");
    yield* draft.finish("runInGoroutine", names);
  }
}

function mayRunBeside(statement: Cursor, following: readonly Cursor[], channel: Reference | undefined): boolean {
  const call = callOf(statement);
  const callees = call ? functionsRunBy(call) : [];
  // Several such goroutines would no longer send in order.
  if (loopsAround(statement).length > 0 || callees.length === 0) return false;
  // A `Wait` or an `Add` that moves to a goroutine races with its counterpart.
  const counts = (code: Cursor, ...methods: string[]): boolean =>
    code
      .find("CallExpr")
      .some((inner) => methods.some((method) => libraryTypeOf(receiverOfCall(inner, method)) === "sync.WaitGroup"));
  const others = [
    ...following,
    ...following.flatMap((next) => next.find("CallExpr")).flatMap((next) => functionsRunBy(next)),
  ];
  const races = (here: string[], there: string[]): boolean =>
    callees.some((fn) => counts(fn, ...here)) && others.some((other) => counts(other, ...there));
  if (races(["Wait"], ["Add", "Go"]) || races(["Add", "Go"], ["Wait"])) return false;

  const sharedWrites = callees.flatMap((fn) =>
    assignedIn(fn).filter(
      ({ variable, fields }) =>
        !fn.contains(declarationOf(variable)) ||
        (isParameter(variable) && (fields.length > 0 || underlying(typeOfEntity(variable)).kind !== "basic")),
    ),
  );
  const captured = callees.flatMap(readsIn).filter((read) => !isSame(read, channel));
  return (
    sharedWrites.length === 0 &&
    !anyOverlap(following.flatMap(assignedIn), [
      ...captured,
      ...readsIn(statement).filter((read) => underlying(typeOfReference(read)).kind !== "basic"),
    ])
  );
}

/** The package's functions that a call runs, directly or not. */
function functionsRunBy(call: Cursor<CallExpr>, found = new Map<Node, Cursor>()): Cursor[] {
  const callee = calleeOf(call);
  if (callee && !found.has(callee.node)) {
    found.set(callee.node, callee);
    for (const inner of callee.find("CallExpr")) functionsRunBy(inner, found);
  }
  return [...found.values()];
}

/** For two goroutines that each receive before they send what the other is waiting for. */
export function* sendFirst({ at, cause, names }: Fault): Repairs {
  const { statement } = at.cursor;
  const send = statement?.later[0] && plainSend(statement.later[0]);
  if (cause !== "cycle" || !statement || !send || at.cursor.as("SendStmt") || dependsOn(send, statement)) return;
  if (!canSwap(send, [statement], undefined) || mayJumpOut(statement)) return;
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
    // An early return must not claim a result, so the value has to go unread.
    if (operation.as("SendStmt") && (!cursor.parent?.as("ExprStmt") || !isPure(last))) continue;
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
  const isUsedOtherwise = mentionsAs(channel, "handOn").some((use) => !starts[0]?.parent?.contains(use));
  if (!last || mayJumpOut(last) || isUsedOtherwise || loopsAround(last).length !== loopsAround(wait).length) return;
  if (!meansTheSameAt(wait, last.node.end)) return;
  const draft = new Draft(wait);
  draft.insertAfter(last, draft.cut(wait));
  yield* draft.finish("waitInBranch", names);
}
