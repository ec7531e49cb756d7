/** For a channel that only says "now": one that is sent on once, or that a function closes and then forgets. */
import { underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { Draft, nested, runLiteral } from "../editing/draft.js";
import { closeCall } from "../parts/close.js";
import { plainSend } from "../parts/sending.js";
import { isPure } from "../reading/effects.js";
import { assigneeOf, type Fault } from "../reading/fault.js";
import { loopsAround } from "../reading/loops.js";
import { mentionsAs } from "../reading/mentions.js";
import { closesIn, isRecursive, parameterFor } from "../reading/operations.js";
import { declarationOf, isSame, type Reference, typeOfReference } from "../reading/reference.js";
import { isSignalType } from "../reading/stop-signals.js";
import type { Repairs } from "../suggestions.js";

/**
 * A close does not wait for its listener, so only the last thing that the channel's maker does is replaced. It reaches
 * every listener, so there may be no other send or close, here or in a function that is given the channel.
 */
export function* closeInsteadOfSend({ at, made, names }: Fault): Repairs {
  const [send, channel] = [plainSend(at.cursor), made && assigneeOf(made)];
  if (!send || !made || !channel?.variable.local || channel.fields.length > 0 || !isSame(channel, at.channel)) return;
  const isLast = made.function?.body.at(-1)?.node === send.node && made.function.findOwn("DeferStmt").length === 0;
  const isOnly = mentionsAs(channel, "send", "close", "assign").length === 1;
  if (
    !isLast ||
    !isOnly ||
    !isSignalType(channel) ||
    !isPure(send) ||
    !mentionsAs(channel, "handOn").every(onlyListens)
  )
    return;
  const draft = new Draft(send);
  draft.replace(send, closeCall(draft, send, channel));
  yield* draft.finish("closeInsteadOfSend", names);
}

function onlyListens(argument: Cursor): boolean {
  const parameter = parameterFor(argument);
  if (!parameter) return false;
  const type = underlying(typeOfReference(parameter));
  if (type.kind !== "channel") return false;
  return type.direction === "recv" || mentionsAs(parameter, "send", "close", "handOn").length === 0;
}

/**
 * For a parameter that is closed by `close(ready); ready = nil`, in a function that can end without getting there. The
 * nil tells a deferred close that it is not needed. Whoever waits then goes on as if the event had happened.
 */
export function* closeIfStillSet({ made, names }: Fault): Repairs {
  const channel = made && assigneeOf(made);
  for (const argument of channel ? mentionsAs(channel, "handOn") : []) {
    const parameter = parameterFor(argument);
    const fn = parameter && declarationOf(parameter.variable).function;
    if (
      !parameter ||
      !fn?.body[0] ||
      isRecursive(fn) ||
      loopsAround(argument).some((loop) => !loop.contains(made ?? loop))
    )
      continue;
    const closes = closesIn(fn, parameter);
    const isAccountedFor = (["close", "assign"] as const).every(
      (role) => mentionsAs(parameter, role).length === closes.length,
    );
    if (closes.length === 0 || !isAccountedFor || !closes.every((close) => isThenForgotten(close, parameter))) continue;
    if (mentionsAs(parameter, "send", "handOn").length > 0) continue;
    const draft = new Draft(fn);
    const close = closeCall(draft, fn.body[0], parameter);
    draft.prepend(fn, runLiteral("defer", `if ${parameter.variable.name} != nil {\n${nested(close)}\n}`));
    yield* draft.finish("closeIfStillSetChoice", names);
  }
}

function isThenForgotten(close: Cursor, { variable }: Reference): boolean {
  const reset = close.as("ExprStmt") && close.later[0]?.as("AssignStmt");
  const [target, value] = [reset?.node.lhs[0], reset?.node.rhs[0]];
  const isOwn = target?.type === "Ident" && close.scope.entityOf(target) === variable;
  return isOwn && value !== undefined && close.scope.builtinOf(value) === "nil";
}
