import type { UnaryExpr } from "../../../go/syntax/ast.js";
import { Draft, nested } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { closeAtEndOf } from "./move-close.js";
import { goroutinesOf } from "../parts/goroutines.js";
import { breakFrom, returnFrom, skipsRelease } from "../parts/leaving.js";
import { loopsAround } from "../reading/loops.js";
import { clauseHeadedBy, clausesOf, operationOf, receivesIn } from "../reading/operations.js";
import { spellAt } from "../reading/reference.js";
import type { Participant, Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** What to do once the channel is closed. */
interface Reaction {
  readonly id: "leaveWhenClosed" | "disableCase";
  write(draft: Draft): string;
}

/** For `if !ok { break }` in a select. */
export function* breakTheLoop({ at }: Fault): Repairs {
  const clause = clauseHeadedBy(at.cursor);
  const [loop] = loopsAround(at.cursor);
  const jump = clause
    ?.findOwn("BranchStmt")
    .find(({ text, parent }) => text === "break" && parent?.parent?.as("IfStmt"));
  if (!loop || !jump) return;
  const draft = new Draft(jump);
  draft.edit(jump, jump.node, breakFrom(draft, jump, loop));
  yield* draft.finish("breakTheLoop");
}

/** For `if want != <-ch { return … }`: a closed channel is one more way to differ. */
export function* differWhenClosed({ at, names }: Fault): Repairs {
  const comparison = at.cursor.parent?.as("BinaryExpr");
  const test = comparison?.parent?.as("IfStmt");
  if (comparison?.node.op !== "!=" || !test || test.node.init || comparison.find("CallExpr").length > 0) return;
  if (!test.locate(test.node.body).body.at(-1)?.as("ReturnStmt", "BranchStmt") || receivesIn(comparison).length > 1)
    return;
  const draft = new Draft(test);
  const [value, ok] = [draft.freshName(test, "got", "value"), draft.freshName(test, "ok", "open")];
  const { start } = comparison.node;
  draft.edit(test, { start, end: start }, `${value}, ${ok} := ${at.cursor.text}; !${ok} || `);
  draft.edit(test, at.cursor.node, value);
  yield* draft.finish("leaveWhenClosed", names);
}

export function* testOk({ at, names }: Fault): Repairs {
  const receive = at.cursor.as("UnaryExpr");
  if (!receive) return;
  for (const reaction of reactionsOf(at, receive)) {
    const draft = new Draft(receive);
    react(draft, receive, reaction);
    yield* draft.finish(reaction.id, names);
  }
}

/** For a statement that uses the value at once, and can be left out when there is none. */
export function* useOnlyIfOk({ at, names }: Fault): Repairs {
  const receive = at.cursor.as("UnaryExpr");
  const statement = receive?.statement?.as("ExprStmt", "SendStmt");
  if (!receive || !statement || clauseHeadedBy(receive) || !canGoFirst(receive, statement)) return;
  const draft = new Draft(statement);
  const [value, ok] = [draft.freshName(receive, "v", "value"), draft.freshName(receive, "ok", "open")];
  const before = draft.codeOf(statement, { start: statement.node.start, end: receive.node.start });
  const after = draft.codeOf(statement, { start: receive.node.end, end: statement.node.end });
  draft.wrap(
    statement,
    (comment) => `if ${value}, ${ok} := ${receive.text}; ${ok} {\n${nested(before + value + after + comment)}\n}`,
  );
  yield* draft.finish("useOnlyIfOk", names);
}

/** For a receive in a loop that outlasts a producer that does not close. */
export function* closeAndTestOk({ at, senders, made, names }: Fault): Repairs {
  const [receive, sender] = [at.cursor.as("UnaryExpr"), senders[0]];
  if (!receive || !sender || sender.task === at.task || !loopsAround(receive)[0] || goroutinesOf(senders, made).several)
    return;
  for (const reaction of reactionsOf(at, receive)) {
    const draft = new Draft(receive);
    closeAtEndOf(draft, sender, made);
    react(draft, receive, reaction);
    yield* draft.finish("closeAndTestOk", names);
  }
}

function reactionsOf({ channel }: Participant, receive: Cursor<UnaryExpr>): Reaction[] {
  const [loop] = loopsAround(receive);
  const closedError = (draft: Draft): string =>
    `${draft.qualify(receive, "errors", "New")}(${JSON.stringify(`${receive.textOf(receive.node.x)} is closed`)})`;
  const reactions: Reaction[] = [];
  if (loop && !skipsRelease(receive, loop)) {
    reactions.push({ id: "leaveWhenClosed", write: (draft) => breakFrom(draft, receive, loop) });
  }
  if (!skipsRelease(receive)) {
    reactions.push({ id: "leaveWhenClosed", write: (draft) => returnFrom(draft, receive, () => closedError(draft)) });
  }

  const select = clauseHeadedBy(receive)?.around("SelectStmt");
  const name = spellAt(channel, receive);
  // Only this function's own copy of the channel can be set to nil without a race.
  const isOwn = channel?.fields.length === 0 && channel.variable.local && !channel.variable.usage.captured;
  if (loop && select && name && isOwn && clausesOf(select).length > 1) {
    const disable: Reaction = { id: "disableCase", write: () => `${name} = nil\ncontinue` };
    // Leaving would abandon the other inputs.
    const inputs = clausesOf(select).filter((clause) => operationOf(clause)?.parent?.as("AssignStmt"));
    if (inputs.length > 1) reactions.unshift(disable);
    else reactions.push(disable);
  }
  return reactions;
}

/** Rewrites a receive so that it takes `ok` as well, and reacts when that is false. */
function react(draft: Draft, receive: Cursor<UnaryExpr>, reaction: Reaction): void {
  const clause = clauseHeadedBy(receive);
  const { statement } = receive;
  const assignment = receive.parent?.as("AssignStmt")?.node;
  const [target] = assignment?.lhs ?? [];
  const ok = draft.freshName(receive, "ok", "open", "more");
  const test = `if !${ok} {\n${nested(reaction.write(draft))}\n}`;
  const declaresOne = target !== undefined && assignment?.tok === ":=" && assignment.lhs.length === 1;

  if (declaresOne && (clause ?? statement?.node === assignment)) {
    draft.edit(receive, { start: target.end, end: target.end }, `, ${ok}`);
    if (clause) draft.prepend(clause, test);
    else if (statement) draft.insertAfter(statement, test);
  } else if (clause?.node.comm && (!assignment || assignment.lhs.length === 1)) {
    const value = target ? draft.freshName(receive, "v", "value") : "_";
    draft.edit(clause, { start: clause.node.comm.start, end: receive.node.start }, `${value}, ${ok} := `);
    draft.prepend(clause, target ? `${test}\n${receive.textOf(target)} = ${value}` : test);
  } else if (!clause && statement && canGoFirst(receive, statement)) {
    const value = draft.freshName(receive, "v", "value");
    draft.insertBefore(statement, `${value}, ${ok} := ${receive.text}\n${test}`);
    draft.edit(receive, receive.node, value);
  } else draft.abandon();
}

/** Whether a receive runs exactly once in its statement, with no call or other receive before it. */
function canGoFirst(receive: Cursor<UnaryExpr>, statement: Cursor): boolean {
  const isSimple = statement.as("ExprStmt", "AssignStmt", "ReturnStmt", "SendStmt", "DeclStmt") !== undefined;
  const isTest = statement.as("IfStmt")?.node.init === undefined && receive.around("IfStmt")?.node === statement.node;
  const isConditional = receive.upwards.some(
    ({ node }) => node.type === "BinaryExpr" && ["&&", "||"].includes(node.op) && node.y.start <= receive.node.start,
  );
  const earlier = statement.findOwn("CallExpr", "UnaryExpr").filter(({ node }) => node.end <= receive.node.start);
  const takesOk = receive.parent?.as("AssignStmt")?.node.lhs.length === 2 || receive.parent?.as("ExprStmt");
  return (
    (isSimple || isTest) &&
    !isConditional &&
    !takesOk &&
    !earlier.some(({ node }) => node.type === "CallExpr" || node.op === "<-")
  );
}
