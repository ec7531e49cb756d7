import type { UnaryExpr } from "../../../go/syntax/ast.js";
import { type Type, typeOf } from "../../../go/types/index.js";
import { isChoice } from "../../message-ids.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft, nested } from "../editing/draft.js";
import { goroutinesOf } from "../parts/goroutines.js";
import {
  breakFrom,
  endsFunction,
  hasErrorResult,
  hasResults,
  returnFrom,
  skipsRelease,
  statementsAfter,
} from "../parts/leaving.js";
import { anyOverlap, assignedIn, canGoFirst, importedCallee, readsIn } from "../reading/effects.js";
import type { Fault, Participant } from "../reading/fault.js";
import { isEndless, type Loop, loopsAround } from "../reading/loops.js";
import { mentionsOf } from "../reading/mentions.js";
import { callOf, clauseHeadedBy, clausesOf, operationOf } from "../reading/operations.js";
import { declarationOf, isSame, lastNameOf, type Reference, spellAt } from "../reading/reference.js";
import { isNeverReplaced } from "../reading/stability.js";
import type { Repairs } from "../suggestions.js";
import { closeAtEndOf } from "./move-close.js";

/** What to do once the channel is closed. */
interface Reaction {
  readonly id: "leaveWhenClosed" | "leaveWhenClosedChoice" | "returnWhenClosedChoice" | "disableCase";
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

export function* differWhenClosed({ at, names }: Fault): Repairs {
  const draft = new Draft(at.cursor);
  addToComparison(draft, at.cursor);
  yield* draft.finish("differWhenClosed", names);
}

/** For `if want != <-ch { return … }`: a closed channel is one more way to differ, with the author's own answer. */
function addToComparison(draft: Draft, receive: Cursor): void {
  const comparison = receive.parent?.as("BinaryExpr");
  const test = comparison?.parent?.as("IfStmt");
  const leaves = test?.locate(test.node.body).body.at(-1)?.as("ReturnStmt", "BranchStmt");
  if (
    comparison?.node.op !== "!=" ||
    !test ||
    test.node.init ||
    !leaves ||
    comparison.find("CallExpr", "UnaryExpr").length > 1
  ) {
    draft.abandon();
    return;
  }
  const [value, ok] = [draft.freshName(test, "got", "value"), draft.freshName(test, "ok", "open")];
  const { start } = comparison.node;
  draft.edit(test, { start, end: start }, `${value}, ${ok} := ${receive.text}; !${ok} || `);
  draft.edit(test, receive.node, value);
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
  // Whoever waits for that send gets nothing.
  yield* draft.finish(statement.as("SendStmt") ? "useOnlyIfOkChoice" : "useOnlyIfOk", names);
}

/** For a receive in a loop that outlasts a producer that does not close. */
export function* closeAndTestOk({ at, senders, made, names }: Fault): Repairs {
  const [receive, sender] = [at.cursor.as("UnaryExpr"), senders[0]];
  if (!receive || !sender || sender.task === at.task || !loopsAround(receive)[0] || goroutinesOf(senders, made).several)
    return;
  const comparing = new Draft(receive);
  closeAtEndOf(comparing, sender, made);
  addToComparison(comparing, receive);
  yield* comparing.finish("closeAndTestOk", names);
  for (const reaction of reactionsOf(at, receive)) {
    const draft = new Draft(receive);
    closeAtEndOf(draft, sender, made);
    react(draft, receive, reaction);
    yield* draft.finish(isChoice(reaction.id) ? "closeAndTestOkChoice" : "closeAndTestOk", names);
  }
}

function reactionsOf({ channel }: Participant, receive: Cursor<UnaryExpr>): Reaction[] {
  const [loop] = loopsAround(receive);
  const closedError = (draft: Draft): string =>
    `${draft.qualify(receive, "errors", "New")}(${JSON.stringify(`${receive.textOf(receive.node.x)} is closed`)})`;
  const reactions: Reaction[] = [];
  // Where each turn has a channel of its own, the end of one says nothing about the turns to come.
  const isPerTurn =
    loop &&
    (!channel ||
      loop.contains(declarationOf(channel.variable)) ||
      assignedIn(loop).some((target) => isSame(target, channel)));
  if (!isPerTurn && loop && !skipsRelease(receive, loop)) {
    const id = onlyHandlesValues(loop, receive) ? "leaveWhenClosed" : "leaveWhenClosedChoice";
    reactions.push({ id, write: (draft) => breakFrom(draft, receive, loop) });
  }
  if (!isPerTurn && !skipsRelease(receive) && !(loop && endsFunction(loop) && !hasResults(receive))) {
    const rest = receive.statement ? [receive.statement, ...statementsAfter(receive.statement)] : [];
    const losesNothing = loop ? leavesAlike(loop, receive) : !hasResults(receive) && allDependOn(receive, rest);
    reactions.push({
      id: losesNothing ? "leaveWhenClosed" : "returnWhenClosedChoice",
      write: (draft) => returnFrom(draft, receive, () => closedError(draft)),
    });
  }

  const select = clauseHeadedBy(receive)?.around("SelectStmt");
  const name = spellAt(channel, receive);
  // Only this function's own copy of the channel can be set to nil without a race.
  const isOwn = channel?.fields.length === 0 && channel.variable.local && !channel.variable.usage.captured;
  if (loop && select && channel && name && !isPerTurn && clausesOf(select).length > 1) {
    const disable: Reaction = {
      id: "disableCase",
      write(draft) {
        // `continue` would skip what the loop does after the select.
        if (select.statement?.later.length !== 0) return draft.abandon();
        if (isOwn && mentionsOf(channel).every(({ cursor }) => cursor.node.end <= loop.node.end))
          return `${name} = nil\ncontinue`;
        const statement = loop.statement;
        if (!statement || !isNeverReplaced(channel, statement)) return draft.abandon();
        const copy = draft.freshName(loop, lastNameOf(channel), "input");
        draft.insertBefore(statement, `${copy} := ${name}`);
        draft.edit(receive, receive.node.x, copy);
        return `${copy} = nil\ncontinue`;
      },
    };
    // Leaving would abandon the other inputs.
    if (hasOtherInputs(receive)) reactions.unshift(disable);
    else reactions.push(disable);
  }
  return reactions;
}

/**
 * Whether leaving the loop loses no work and picks no answer: it would never have ended, or all that it does is take in
 * the values, with no verdict on them.
 */
function onlyHandlesValues(loop: Loop, receive: Cursor<UnaryExpr>): boolean {
  if (hasOtherInputs(receive)) return false;
  if (isEndless(loop)) return true;
  const body = loop.locate(loop.node.body);
  const givesVerdict =
    (hasResults(loop) && body.findOwn("ReturnStmt").length > 0) ||
    body
      .findOwn("AssignStmt")
      .some(({ node, scope }) => node.tok === "=" && node.rhs.some((value) => isBoolean(typeOf(scope, value))));
  return !givesVerdict && allDependOn(receive, body.body);
}

/** Whether the loop runs until a `return` that gives the named results as they stand, as the new one would. */
function leavesAlike(loop: Loop, receive: Cursor<UnaryExpr>): boolean {
  const results =
    loop.function?.node.typeExpr.results?.list.flatMap(({ names }) => names.map(({ name }) => name)) ?? [];
  const isAlike = ({ text }: Cursor): boolean => text === "return" || text === `return ${results.join(", ")}`;
  const runsUntilReturn = loop.node.type === "ForStmt" && !loop.node.cond && endsFunction(loop);
  return (
    runsUntilReturn && !hasErrorResult(loop) && !hasOtherInputs(receive) && loop.findOwn("ReturnStmt").every(isAlike)
  );
}

/** Whether its select also takes values from other channels. */
function hasOtherInputs(receive: Cursor<UnaryExpr>): boolean {
  const select = clauseHeadedBy(receive)?.around("SelectStmt");
  const others = select ? clausesOf(select).filter((clause) => !clause.contains(receive)) : [];
  return others.some((clause) => operationOf(clause)?.parent?.as("AssignStmt"));
}

function isBoolean(type: Type): boolean {
  return type.kind === "basic" && type.name === "bool";
}

/** Whether each statement holds the receive, or uses something that was computed from its value. */
function allDependOn(receive: Cursor, statements: readonly Cursor[]): boolean {
  const derived: Reference[] = [];
  return statements.every((statement) => {
    const depends = statement.contains(receive) || anyOverlap(readsIn(statement), derived);
    if (depends) derived.push(...assignedIn(statement));
    const call = callOf(statement);
    return depends || (call && importedCallee(call) === "time.Sleep");
  });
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
