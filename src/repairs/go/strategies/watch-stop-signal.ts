/** Lets an operation whose partner can leave watch the signal that makes the partner leave. */
import type { Expr, FuncDecl, UnaryExpr } from "../../../go/syntax/ast.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft, nested } from "../editing/draft.js";
import { endsFunction, hasResults, returnFrom, skipsRelease, statementsAfter } from "../parts/leaving.js";
import { DONE, PairedVariable } from "../parts/paired-variable.js";
import { callerGoesOn, caseFor, plainSend, sendOr, wayOut } from "../parts/sending.js";
import { isPure, mayJumpOut } from "../reading/effects.js";
import type { Fault, Participant } from "../reading/fault.js";
import { isBounded, isEndless, loopsAround } from "../reading/loops.js";
import { isMadeIn, isSameField, mentionsAs, replacementsOf } from "../reading/mentions.js";
import {
  callThrough,
  channelOf,
  clauseHeadedBy,
  isCalledFromOutside,
  receiverOfCall,
  receivesIn,
  usesOf,
} from "../reading/operations.js";
import { isSame, type Reference, referenceOf, spellAt } from "../reading/reference.js";
import {
  isContext,
  isSignalType,
  operandsOn,
  type Side,
  signalsOfOwner,
  signalsOfPartner,
  solePartnerOf,
  stopSignalOf,
} from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";

/**
 * Where the partner's own select leaves on the signal, the operation could not succeed afterwards, so no good run
 * changes. Another signal of the type is a choice, and so is what a function returns in place of its result.
 */
export function* watchStopSignal(fault: Fault): Repairs {
  const { at, names } = fault;
  const ofPartner = signalsOfPartner(at, sideOfPartner(at));
  for (const signal of [...ofPartner, ...signalsOfOwner(at)]) {
    const name = spellAt(signal, at.cursor);
    // Reading a field that is replaced would need whichever lock guards it.
    if (name === undefined || isSame(signal, at.channel) || replacementsOf(signal).length > 0) continue;
    if (!callersLeaveOn(signal, at)) continue;
    const done = isContext(signal) ? `${name}.Done()` : name;
    const draft = new Draft(at.cursor);
    const failure = (): string =>
      isContext(signal) ? `${name}.Err()` : `${draft.qualify(at.cursor, "errors", "New")}("stopped")`;
    const decides = addCase(draft, at.cursor, done, failure);
    const isSure = ofPartner.some((other) => isSame(other, signal)) && !decides && !mayLeaveValues(fault);
    const id = sideOfPartner(at) === "receive" ? "sendWithDone" : "watchStop";
    yield* draft.finish(isSure ? id : (`${id}Choice` as const), { ...names, done });
  }
}

/** A select picks at random, so a receiver could take the signal while values still wait in the buffer. */
function mayLeaveValues({ at, capacity }: Fault): boolean {
  return sideOfPartner(at) === "send" && capacity !== 0 && !(at.channel && isSignalType(at.channel));
}

function sideOfPartner({ cursor, channel }: Participant): Side {
  const sends = cursor.as("SendStmt", "SelectStmt")?.find("SendStmt") ?? [];
  return cursor.as("SendStmt") || sends.some((send) => isSame(channelOf(send), channel)) ? "receive" : "send";
}

/**
 * For a partner that leaves with no signal that others could watch: gives it one, in a new field that it closes on its
 * way out. A second run of the partner would close that again, so this is a choice unless its object starts it once.
 */
export function* announceStop(fault: Fault): Repairs {
  const { at, names } = fault;
  const { channel } = at;
  const side = sideOfPartner(at);
  const partner = channel?.fields.length === 1 ? solePartnerOf(channel, side)?.as("FuncDecl") : undefined;
  if (!channel || !partner?.body[0] || partner.contains(at.cursor) || signalsOfPartner(at, side).length > 0) return;
  const self = referenceOf(partner, partner.node.recv?.list[0]?.names[0]);
  const served = self && { ...self, fields: channel.fields };
  // An object that gets the channel by assignment would have no signal.
  const isMadeLater = mentionsAs(channel, "assign").some(({ parent }) => !parent?.text.endsWith("= nil"));
  if (!served || !isSameField(served, channel) || isMadeLater || callerGoesOn(at)) return;
  const isServing = (operand: Cursor<Expr>): boolean =>
    loopsAround(operand).length > 0 && isSame(referenceOf(operand, operand.node), served);
  if (!operandsOn(channel, side).every(isServing)) return;

  const { name } = partner.node.name;
  const draft = new Draft(at.cursor);
  const signal = new PairedVariable(draft, { ...DONE, namedAfter: name });
  draft.prepend(partner, `defer ${draft.builtin(partner.body[0], "close")}(${signal.at(partner.body[0], served)})`);
  const failure = (): string => `${draft.qualify(at.cursor, "errors", "New")}("stopped")`;
  const decides = addCase(draft, at.cursor, signal.at(at.cursor, channel), failure);
  const isSure = !decides && !mayLeaveValues(fault) && isStartedOnce(partner);
  yield* draft.finish(isSure ? "announceStop" : "announceStopChoice", { ...names, partner: name });
}

/** Whether a method's only use is a `go` statement on an object that the same function has just made. */
function isStartedOnce(method: Cursor<FuncDecl>): boolean {
  const [use, another] = usesOf(method);
  const go = use && callThrough(use)?.parent?.as("GoStmt");
  const object = go && receiverOfCall(go, method.node.name.name);
  if (!go || !object || another || isCalledFromOutside(method) || loopsAround(go)[0]) return false;
  return object.fields.length === 0 && isMadeIn(object.variable, go);
}

/** A caller that calls again for ever would spin where it used to block, unless it watches the signal too. */
function callersLeaveOn(signal: Reference, { frames }: Participant): boolean {
  const isSignal = (other: Reference | undefined): boolean =>
    !!other && (isSame(other, signal) || isSameField(other, signal));
  const loops = frames.slice(1).flatMap(({ cursor }) => loopsAround(cursor));
  return loops.every((loop) => isBounded(loop) || loop.findOwn("CommClause").map(stopSignalOf).some(isSignal));
}

/** For `case <-ctx.Done():` with no way out, in a loop that can therefore only spin from then on. */
export function* leaveWhenDone({ at, cause, names }: Fault): Repairs {
  const receive = at.cursor.as("UnaryExpr");
  const clause = receive?.parent?.as("ExprStmt") && clauseHeadedBy(receive);
  const [loop] = loopsAround(at.cursor);
  const context = receive && receiverOfCall(receive.locate(receive.node.x), "Done");
  if (cause !== "spins" || !clause || !loop || !context || !isContext(context) || !endsFunction(loop)) return;
  if (clause.body.some(mayJumpOut) || clause.findOwn("BranchStmt").length > 0 || skipsRelease(at.cursor)) return;
  const draft = new Draft(clause);
  const exit = returnFrom(draft, clause, () => `${spellAt(context, clause) ?? draft.abandon()}.Err()`);
  const last = clause.body.at(-1);
  if (last) draft.insertAfter(last, exit);
  else draft.prepend(clause, exit);
  yield* draft.finish(isEndless(loop) && !hasResults(loop) ? "leaveWhenDone" : "leaveWhenDoneChoice", names);
}

/** Tells whether the new case decides something: a result, or that the rest of the function is not needed. */
function addCase(draft: Draft, operation: Cursor, done: string, failure: () => string): boolean {
  const statement = operation.statement ?? operation;
  const rest = statementsAfter(statement);
  // What waits for an answer to a request that was never sent would block in its turn.
  const waitsAgain = !loopsAround(statement)[0] && rest.some((next) => receivesIn(next).length > 0);
  const leave = (): string => (skipsRelease(statement) ? draft.abandon() : returnFrom(draft, statement, failure));
  const clause = (): string => caseFor(done, waitsAgain ? leave() : wayOut(draft, statement, failure));

  const [select, send, receive] = [operation.as("SelectStmt"), plainSend(operation), operation.as("UnaryExpr")];
  if (select) {
    const end = select.node.body.end - 1;
    draft.replace(select, `${caseFor(done, loopsAround(select)[0] ? wayOut(draft, select, failure) : leave())}\n}`, {
      start: end,
      end: end + 1,
    });
    return hasResults(select) || (!loopsAround(select)[0] && rest.length > 0);
  }
  if (send) sendOr(draft, send, clause());
  else if (!receive || clauseHeadedBy(receive)) draft.abandon();
  else if (receive.parent?.as("ExprStmt")) {
    draft.wrap(statement, (comment) => `select {\ncase ${receive.text}:${comment}\n${clause()}\n}`);
    // What follows a wait may count on the thing that was waited for.
    return hasResults(receive) || rest.length > 0;
  } else if (
    receive.parent
      ?.as("ReturnStmt")
      ?.node.results.every((result) => result === receive.node || isPure(receive.locate(result)))
  ) {
    const value = draft.freshName(receive, "result", "v");
    const answer =
      statement.textOf({ start: statement.node.start, end: receive.node.start }) +
      value +
      statement.textOf({ start: receive.node.end, end: statement.node.end });
    draft.wrap(
      statement,
      (comment) =>
        `select {\ncase ${value} := ${receive.text}:${comment}\n${nested(answer)}\n${caseFor(done, leave())}\n}`,
    );
  } else takeValueInCase(draft, receive, caseFor(done, leave()));
  return hasResults(operation) || waitsAgain || receive !== undefined;
}

/** `v := <-ch` becomes a case, with the rest of its block as the body so that `v` stays in scope. */
function takeValueInCase(draft: Draft, receive: Cursor<UnaryExpr>, other: string): void {
  const assignment = receive.parent?.as("AssignStmt");
  const { later = [] } = assignment ?? {};
  const breaks = later.some((next) => next.findOwn("BranchStmt", "LabeledStmt").length > 0);
  if (
    !assignment ||
    assignment.statement?.node !== assignment.node ||
    assignment.node.rhs.length > 1 ||
    !["=", ":="].includes(assignment.node.tok) ||
    breaks
  ) {
    draft.abandon();
    return;
  }
  const moved = assignment.node.tok === ":=" ? later : [];
  const span = { start: assignment.node.start, end: draft.extentOf(moved.at(-1) ?? assignment).end };
  const [head = "", ...body] = draft.codeOf(assignment, span).split("\n");
  if (!head.startsWith(assignment.text)) draft.abandon();
  const lines = [`case ${assignment.text}:${head.slice(assignment.text.length)}`, ...body.map(nested)];
  draft.replace(assignment, `select {\n${lines.join("\n")}\n${other}\n}`, span);
}
