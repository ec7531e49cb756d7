import type { Expression } from "../../model/expression.js";
import type { Routine } from "../../model/program.js";
import type { Receive, SelectCase, Send } from "../../model/statement.js";
import type { Communication } from "./instruction.js";
import { scopeOf } from "../../facts/scope.js";

export function parkingOf(cases: readonly SelectCase[], routine: Routine): Communication["parks"] {
  const operations = cases.map(({ operation }) => operation);
  if (!operations.every((operation) => receivesNothing(operation, routine))) return undefined;
  return operations.some(({ channel }) => channel.kind === "variable") ? "perhaps" : "plainly";
}

/** As in `forever := make(chan bool); <-forever`, with nothing left to do after it. */
function receivesNothing(operation: Send | Receive, routine: Routine): boolean {
  const { body } = routine;
  const { mentions, shared } = scopeOf(routine);
  if (operation.kind === "send" || operation.draining || (operation.value && mentions.has(operation.value)))
    return false;
  if (operation.channel.kind !== "variable") return isNewOrNil(operation.channel);
  const { variable } = operation.channel;
  const next = body.includes(operation) ? body[body.indexOf(operation) + 1] : undefined;
  const isOwn = body.some((each) => each.kind === "declare" && each.variable === variable && isNewOrNil(each.value));
  return isOwn && mentions.get(variable) === 1 && !shared.has(variable) && (!next || next.kind === "return");
}

function isNewOrNil(channel: Expression | undefined): boolean {
  return !channel || channel.kind === "channel" || channel.kind === "constant";
}
