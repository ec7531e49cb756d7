import type { RangeStmt } from "../../../go/syntax/ast.js";
import { Draft, nested } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { endsFunction, returnFrom } from "../parts/leaving.js";
import { declarationOf, referenceOf } from "../reading/reference.js";
import { assigneeOf, type Fault } from "../reading/fault.js";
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
  if (!stop || others.length > 0) return;

  const draft = new Draft(loop);
  const done = draft.freshName(declaration, "done", "stopped");
  draft.insertAfter(declaration, `${done} := ${draft.builtin(declaration, "make")}(chan struct{})`);
  draft.insertAfter(stop, `${stop.as("DeferStmt") ? "defer " : ""}${draft.builtin(stop, "close")}(${done})`);
  const { key, tok, x, body } = loop.node;
  const tick = `${key && tok ? `${loop.textOf(key)} ${tok} ` : ""}<-${loop.textOf(x)}`;
  const work = draft
    .codeOf(loop, { start: body.start + 1, end: body.end - 1 })
    .trim()
    .replace(/^\t/gm, "");
  const cases = `case ${tick}:\n${nested(work)}\ncase <-${done}:\n${nested(returnFrom(draft, loop))}`;
  draft.replace(loop, `for {\n${nested(`select {\n${cases}\n}`)}\n}`);
  yield* draft.finish("stopWithTicker");
}

/** For a function that stops its goroutine with a close at its end, which an early `return` skips. */
export function* deferStop({ cause, made }: Fault): Repairs {
  const [channel, declaration] = [made && assigneeOf(made), made?.statement];
  if (cause !== "never-stopped" || !declaration || channel?.fields.length !== 0) return;
  const closes = declaration.later.filter(({ text }) => text === `close(${channel.variable.name})`);
  const [close] = closes;
  // What follows the close may count on the goroutine's having been told to stop.
  if (!close || closes.length > 1 || !close.later.every((next) => next.as("ReturnStmt"))) return;
  const draft = new Draft(close);
  draft.remove(close);
  draft.insertAfter(declaration, `defer ${close.text}`);
  yield* draft.finish("deferOperation", { operation: close.text });
}

/** Inside a select, a plain `break` would no longer leave the loop. */
function breaksOut(loop: Cursor<RangeStmt>): boolean {
  return loop.findOwn("BranchStmt").some(({ node }) => node.tok === "break" && !node.label);
}
