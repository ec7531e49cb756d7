import type { Expression } from "../../model/expression.js";
import type { Site } from "../../model/place.js";
import type { Receive, Select, SelectCase, Send, Statement } from "../../model/statement.js";
import { GUESSES } from "../guesses.js";
import type { CommClause, Expr, SelectStmt, SendStmt, Span, UnaryExpr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { lazy } from "../types/cache.js";
import { elementOf, typeOf, underlying } from "../types/index.js";
import { bindReceived } from "./assignments.js";
import { HALT } from "./build.js";
import { channelSite, enterBreakable, leaveBreakable, siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression, lowerValue } from "./expressions.js";
import { libraryMethod } from "./methods.js";
import { lowerStatements } from "./statements.js";
import { isUsedUnchecked } from "./unchecked.js";
import { zeroOf } from "./values.js";

export function lowerSend(context: Context, statement: SendStmt): Send {
  const { chan, value } = statement;
  const site = channelSite(context, statement, chan);
  return { kind: "send", site, channel: lowerExpression(context, chan), value: lowerValue(context, value) };
}

export function asReceive(expr: Expr | undefined): UnaryExpr | undefined {
  const inner = expr && unparen(expr);
  return inner?.type === "UnaryExpr" && inner.op === "<-" ? inner : undefined;
}

/** A receive from `source.x` that binds nothing yet. */
export function receiveFrom(context: Context, source: UnaryExpr | { readonly x: Expr }, span: Span): Receive {
  const { scope } = context;
  const element = elementOf(typeOf(scope, source.x));
  const structure = underlying(element);
  const lowered = lowerExpression(context, source.x);
  const done = structure.kind === "unknown" ? asDoneChannel(lowered) : undefined;
  const signal = done !== undefined || (structure.kind === "struct" && structure.fields.length === 0);
  const unchecked = lazy(() => !signal && "op" in source && isUsedUnchecked(scope, source, element));
  const site: Site = {
    ...channelSite(context, span, source.x),
    get unchecked() {
      return unchecked();
    },
  };
  return { kind: "receive", site, channel: done ?? lowered, zero: zeroOf(element), signal };
}

/** Whatever has a `Done()` to receive from behaves as a context, though its type cannot be seen. */
function asDoneChannel(channel: Expression): Expression | undefined {
  if (channel.kind !== "call" || channel.callee.kind !== "method") return undefined;
  if (!GUESSES.givesDoneChannel.test(channel.callee.name)) return undefined;
  return { ...channel, callee: { ...channel.callee, otherwise: libraryMethod("context", "unknownContext", "Done") } };
}

export function lowerSelect(outer: Context, statement: SelectStmt, label: string | undefined): Statement[] {
  const [context, breakable] = enterBreakable(outer, label, false);
  const cases: SelectCase[] = [];
  let fallback: Select["default"];
  for (const clause of statement.body.list) {
    const body = lowerStatements(context, clause.body);
    if (!clause.comm) {
      fallback = { site: keywordSite(context, clause, "default"), body };
      continue;
    }
    const start = lowerCommunication(context, clause.comm);
    if (!start) return [HALT];
    cases.push({ operation: start.operation, body: [...start.body, ...body] });
  }
  const site = keywordSite(context, statement, "select");
  return leaveBreakable(breakable, [{ kind: "select", site, cases, default: fallback }]);
}

function keywordSite(context: Context, { start }: Span, keyword: string): Site {
  return siteOf(context, { start, end: start + keyword.length });
}

/** `undefined` when the case is not a send or a receive, which does not compile. */
function lowerCommunication(context: Context, comm: NonNullable<CommClause["comm"]>): SelectCase | undefined {
  if (comm.type === "SendStmt") return { operation: lowerSend(context, comm), body: [] };
  const receive = asReceive(comm.type === "ExprStmt" ? comm.x : comm.rhs[0]);
  return receive && bindReceived(context, receiveFrom(context, receive, receive), "lhs" in comm ? comm.lhs : []);
}
