/**
 * For a generator or a fan-in, which returns its channel: it takes a done channel, and each caller closes one on
 * return. The callers must all be in sight, and none may pass the channel on to a reader that outlives it.
 */
import type { CallExpr, FuncDecl, Node, Span } from "../../../go/syntax/ast.js";
import { typeOf, underlying } from "../../../go/types/index.js";
import { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { spacedInList } from "../editing/spacing.js";
import { mayChangeSignature } from "../parts/paired-variable.js";
import { callerGoesOn, giveUpAt, plainSend } from "../parts/sending.js";
import { assigneeOf, type Fault } from "../reading/fault.js";
import { mentionsAs } from "../reading/mentions.js";
import { calleeOf, callOf, callThrough, channelOf, usesOf } from "../reading/operations.js";
import { staysWith } from "../reading/ownership.js";
import { parametersOf, referenceOf, spellAt } from "../reading/reference.js";
import { isContext } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";
import { mayHaveWorkLeft } from "./stop-sender.js";

export function* stopGenerator({ at, made, capacity }: Fault): Repairs {
  const maker = made?.function?.as("FuncDecl");
  if (!maker?.contains(at.cursor) || callerGoesOn(at) || (capacity !== 0 && mayHaveWorkLeft(at))) return;
  // A stage that stops abandons the stages that feed it, unless they stop too.
  const pipeline = stagesUpTo(maker);
  for (const generators of pipeline.length > 1 ? [[maker], pipeline] : [[maker]]) {
    const draft = new Draft(maker);
    const doneOf = new Map<Node, string>();
    const calls = generators.flatMap((generator) => usesOf(generator)).sort((a, b) => a.node.start - b.node.start);
    for (const generator of generators) takeDone(draft, generator);
    for (const use of calls) passDone(draft, use, doneOf);
    yield* draft.finish("stopWithDone");
  }
}

/** A function, and the generators with no buffer whose channels its callers give it, directly or through others. */
function stagesUpTo(last: Cursor<FuncDecl>): Cursor<FuncDecl>[] {
  const stages = new Map([[last.node, last]]);
  for (const stage of stages.values()) {
    for (const call of usesOf(stage).flatMap((use) => callThrough(use) ?? [])) {
      for (const argument of call.node.args) {
        const origin = referenceOf(call, argument)?.variable.origin;
        const source = Cursor.fileOf(call.scope)
          .locate(origin?.kind === "value" ? origin.expr : argument)
          .as("CallExpr");
        const feeder = source && calleeOf(source)?.as("FuncDecl");
        if (feeder && !stages.has(feeder.node) && outputOf(feeder)?.node.args.length === 1)
          stages.set(feeder.node, feeder);
      }
    }
  }
  return [...stages.values()];
}

/** The `make` of the channel that a function returns. */
function outputOf(generator: Cursor<FuncDecl>): Cursor<CallExpr> | undefined {
  const [result, another] = generator.body.at(-1)?.as("ReturnStmt")?.node.results ?? [];
  const origin = another ? undefined : referenceOf(generator, result)?.variable.origin;
  const make = origin?.kind === "value" ? Cursor.fileOf(generator.scope).locate(origin.expr).as("CallExpr") : undefined;
  const isChannel = make && underlying(typeOf(make.scope, make.node)).kind === "channel";
  return isChannel && generator.contains(make) && make.scope.builtinOf(make.node.fun) === "make" ? make : undefined;
}

function takeDone(draft: Draft, generator: Cursor<FuncDecl>): void {
  const output = outputOf(generator);
  const channel = output && assigneeOf(output);
  // A function that has a context is stopped by that.
  const parameters = parametersOf(generator.node).map((name) => referenceOf(generator, name));
  if (!channel || !mayChangeSignature(generator) || parameters.some((each) => !each || isContext(each))) {
    draft.abandon();
    return;
  }
  const done = draft.freshName(generator.body[0] ?? generator, "done", "stop");
  const { params } = generator.node.typeExpr;
  prependToList(draft, generator, params.start + 1, `${done} <-chan struct{}`, params.list[0]);
  for (const { parent } of mentionsAs(channel, "send")) {
    const send = parent && plainSend(parent);
    if (!send || send.function?.node === generator.node) draft.abandon();
    else giveUpAt(draft, send, done);
  }
}

/** `doneOf` has the done channel of each caller so far. */
function passDone(draft: Draft, use: Cursor, doneOf: Map<Node, string>): void {
  const call = callThrough(use);
  const [caller, statement] = [call?.function, call?.statements.at(-1)];
  if (!call || !caller || !statement || calleeOf(call)?.contains(call) || !staysWith(caller, call)) {
    draft.abandon();
    return;
  }
  const name = doneOf.get(caller.node) ?? closedOnReturnBefore(statement) ?? declareDone(draft, statement);
  doneOf.set(caller.node, name);
  const [first, second] = call.node.args.map((argument) => call.locate(argument));
  prependToList(draft, call, call.node.lparen + 1, name, first?.node);
  if (first && !second && spacedInList(first) !== first.text) draft.edit(first, first.node, spacedInList(first));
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
      channel.fields.length === 0 &&
      origin?.kind === "value" &&
      statement.textOf(origin.expr) === "make(chan struct{})";
    return isToken && mentionsAs(channel, "send", "close", "assign").length === 1;
  });
  return spellAt(done, statement);
}
