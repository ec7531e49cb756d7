import type { CompositeLit, RangeStmt } from "../../../go/syntax/ast.js";
import { memberOf } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft, nested } from "../editing/draft.js";
import { endsFunction, returnFrom } from "../parts/leaving.js";
import { isPure } from "../reading/effects.js";
import { assigneeOf, type Fault } from "../reading/fault.js";
import { isPublic, isSameField, mentionsAs, replacementsOf } from "../reading/mentions.js";
import { channelOf, filesAround, statementOfCall } from "../reading/operations.js";
import { declarationOf, isSame, lastNameOf, referenceOf, spellAt, typeOfReference } from "../reading/reference.js";
import { fieldsAtHand, isOnlyClosed } from "../reading/stop-signals.js";
import { fieldOf, inAllFiles, literalsOf, mayGainField } from "../reading/structs.js";
import type { Repairs } from "../suggestions.js";

/** For a loop over a local ticker: closes a done channel where the ticker is stopped, and has the loop watch it. */
export function* stopWithTicker({ at, cause }: Fault): Repairs {
  const loop = cause === "ticker-stopped" ? at.cursor.around("RangeStmt") : undefined;
  const ticker = loop && referenceOf(loop, loop.node.x);
  const declaration = ticker?.fields.length === 1 ? declarationOf(ticker.variable).statement : undefined;
  if (!loop || !ticker || !declaration || !endsFunction(loop) || breaksOut(loop)) return;
  const [stop, ...others] = (declaration.function?.find("ExprStmt", "DeferStmt") ?? []).filter(({ text }) =>
    [`${ticker.variable.name}.Stop()`, `defer ${ticker.variable.name}.Stop()`].includes(text),
  );
  if (!stop || others.length > 0 || ticker.variable.usage.writes.length > 0) return;

  const draft = new Draft(loop);
  const done = draft.freshName(declaration, "done", "stopped");
  draft.insertAfter(declaration, `${done} := ${draft.builtin(declaration, "make")}(chan struct{})`);
  draft.insertAfter(stop, `${stop.as("DeferStmt") ? "defer " : ""}${draft.builtin(stop, "close")}(${done})`);
  selectOnTicker(draft, loop, done);
  yield* draft.finish("stopWithTicker");
}

/** For a loop over a ticker in an object that has a stop signal, which is given where the ticker is stopped. */
export function* stopTickerWithSignal({ at, cause, names }: Fault): Repairs {
  const loop = cause === "ticker-stopped" ? at.cursor.around("RangeStmt") : undefined;
  const ticks = loop && channelOf(loop);
  if (!loop || !ticks || !endsFunction(loop) || breaksOut(loop)) return;
  const ticker = { ...ticks, fields: ticks.fields.slice(0, -1) };
  // A `range` reads the field once, and a select would read it on each turn.
  if (replacementsOf(ticker).length > 0) return;
  const stoppers = mentionsAs(ticker, "select").filter(
    ({ parent }) => parent?.as("SelectorExpr")?.node.sel.name === "Stop",
  );
  const closed = stoppers.flatMap(
    (stop) => stop.function?.findOwn("CallExpr").flatMap((call) => channelOf(call) ?? []) ?? [],
  );
  for (const signal of fieldsAtHand(loop, ticker)) {
    const done = spellAt(signal, loop);
    if (
      done === undefined ||
      !closed.some((other) => isSameField(other, signal)) ||
      !isOnlyClosed(signal) ||
      replacementsOf(signal).length > 0
    )
      continue;
    const draft = new Draft(loop);
    selectOnTicker(draft, loop, done);
    yield* draft.finish("watchStop", { ...names, done });
  }
}

/**
 * For a loop over a ticker in an object that has no stop signal: keeps a cancel function beside the ticker. It is set
 * whenever the ticker is, and like `Stop` it may be called twice. A ticker that is reset after a stop needs its loop.
 */
export function* cancelWithTicker({ at, cause }: Fault): Repairs {
  const loop = cause === "ticker-stopped" ? at.cursor.around("RangeStmt") : undefined;
  const ticks = loop && channelOf(loop);
  if (!loop || ticks?.fields.length !== 2 || !endsFunction(loop) || breaksOut(loop)) return;
  const owner = { ...ticks, fields: [] };
  const ticker = { ...ticks, fields: ticks.fields.slice(0, 1) };
  const [target, another] = mentionsAs(ticker, "assign");
  const start = target?.statement;
  const members = mentionsAs(ticker, "select").flatMap(({ parent }) => parent?.as("SelectorExpr") ?? []);
  if (!target || !start || another || !isSame(referenceOf(target, target.node), ticker)) return;
  if (!start.later.some((next) => next.contains(loop)) || isPublic(ticker) || mentionsAs(ticker, "handOn")[0]) return;
  if (!members.every(({ node }) => ["C", "Stop"].includes(node.sel.name))) return;

  const key = lastNameOf(ticker);
  const name = `stop${key.charAt(0).toUpperCase()}${key.slice(1)}`;
  const field = fieldOf(owner, key, loop);
  const struct = field?.around("StructType");
  const whole = struct && inAllFiles(struct);
  if (!field || !whole || !mayGainField(whole) || memberOf(typeOfReference(owner), name).kind !== "unseen") return;
  const setsTicker = (literal: Cursor<CompositeLit>): boolean =>
    literal.node.elts.some((entry) => entry.type !== "KeyValueExpr" || literal.textOf(entry.key) === key);
  const isInTests = filesAround(whole).some((file) => file.scope.file.isTest && file.named(key).length > 0);
  if (isInTests || literalsOf(whole).some(setsTicker)) return;

  const draft = new Draft(loop);
  const context = (member: string): string => draft.qualify(start, "context", member);
  const [ticking, stop] = [draft.freshName(start, "ticking"), draft.freshName(start, "stop", "cancel")];
  draft.insertAfter(field, `${name} ${context("CancelFunc")}`);
  draft.insertBefore(
    start,
    `${ticking}, ${stop} := ${context("WithCancel")}(${context("Background")}())\n${owner.variable.name}.${name} = ${stop}`,
  );
  for (const member of members.filter(({ node }) => node.sel.name === "Stop")) {
    const statement = member.parent?.as("CallExpr") && statementOfCall(member.parent);
    const holder = member.locate(member.node.x).as("SelectorExpr");
    if (!statement || !holder || !referenceOf(holder, holder.node)) return;
    draft.insertAfter(
      statement,
      `${statement.as("DeferStmt") ? "defer " : ""}${holder.textOf(holder.node.x)}.${name}()`,
    );
  }
  // A `range` reads the field once, and the object may be started again.
  selectOnTicker(draft, loop, `${ticking}.Done()`, draft.freshName(loop, "ticks"));
  yield* draft.finish("cancelWithTicker");
}

function selectOnTicker(draft: Draft, loop: Cursor<RangeStmt>, done: string, copy?: string): void {
  if (copy && loop.parent?.as("LabeledStmt")) draft.abandon();
  const { key, tok, x, body } = loop.node;
  const tick = `${key && tok ? `${loop.textOf(key)} ${tok} ` : ""}<-${copy ?? loop.textOf(x)}`;
  const work = draft
    .codeOf(loop, { start: body.start + 1, end: body.end - 1 })
    .trim()
    .replace(/^\t/gm, "");
  const cases = `case ${tick}:\n${nested(work)}\ncase <-${done}:\n${nested(returnFrom(draft, loop))}`;
  draft.replace(loop, `${copy ? `${copy} := ${loop.textOf(x)}\n` : ""}for {\n${nested(`select {\n${cases}\n}`)}\n}`);
}

/** For a function that stops its goroutine with a close at its end, which an early `return` skips. */
export function* deferStop({ cause, made }: Fault): Repairs {
  const [channel, declaration] = [made && assigneeOf(made), made?.statement];
  if (cause !== "never-stopped" || !declaration || channel?.fields.length !== 0) return;
  const closes = declaration.later.filter(({ text }) => text === `close(${channel.variable.name})`);
  const [close] = closes;
  // What follows the close may count on the goroutine's having been told to stop.
  if (!close || closes.length > 1 || !close.later.every((next) => next.as("ReturnStmt") && isPure(next))) return;
  if (channel.variable.usage.writes.length > 0) return;
  const draft = new Draft(close);
  draft.remove(close);
  draft.insertAfter(declaration, `defer ${close.text}`);
  yield* draft.finish("deferOperation", { operation: close.text });
}

/** Inside a select, a plain `break` would no longer leave the loop. */
function breaksOut(loop: Cursor<RangeStmt>): boolean {
  return loop.findOwn("BranchStmt").some(({ node }) => node.tok === "break" && !node.label);
}
