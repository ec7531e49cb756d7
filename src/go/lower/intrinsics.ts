import type { Expression, MakeChannel } from "../../model/expression.js";
import type { CallExpr } from "../syntax/ast.js";
import { constant, HALT, hasKind, logical, UNTRACKED, NIL, not, primitive, sequence, UNKNOWN_VALUE } from "./build.js";
import { siteOf } from "./context.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";

/** A call to a function of `runtime/go/model.go`, which says what each one means. */
export function lowerIntrinsic(context: Context, call: CallExpr, name: string): Expression {
  const site = siteOf(context, call);
  const operands = call.args.map((argument) => lowerExpression(context, argument));
  const [first = NIL] = operands;
  const channel: MakeChannel = { kind: "channel", site, capacity: constant(0) };
  switch (name) {
    case "Wait":
    case "WaitReleasable":
      if (first.kind !== "field") break;
      return sequence([{ kind: "wait", site, object: first.object, field: first.name, releasable: name !== "Wait" }]);
    case "Yield":
      return sequence([{ kind: "yield" }]);
    case "Sleep":
      return sequence([{ kind: "sleep", site, duration: first }]);
    case "Halt":
      return sequence([HALT]);
    case "Escape":
      return primitive("escape", first);
    case "IsSet":
      return not(not(first));
    case "IsUnknown":
      return hasKind(first, "unknown");
    case "IsAggregate":
      return logical("||", [hasKind(first, "object"), hasKind(first, "list")]);
    case "Surely":
      return primitive("surely", first);
    case "MayClose":
      return primitive("closes", first);
    case "Unknown":
      return UNKNOWN_VALUE;
    case "Input":
      return { kind: "opaque", input: true };
    case "Untracked":
      return UNTRACKED;
    case "UntrackedError":
      return { ...UNTRACKED, present: true };
    case "Pure":
      if (first.kind !== "constant") break;
      return { kind: "opaque", pure: String(first.value), operands: operands.slice(1) };
    case "HiddenChannel":
      return { ...channel, capacity: operands[0] ?? channel.capacity, internal: true };
    case "Timer":
    case "HiddenTimer":
      return { ...channel, clock: "timer", internal: name !== "Timer" };
    case "Ticker":
      return { ...channel, clock: "ticker" };
    case "Arm":
      return primitive("arm", ...operands);
    case "Done":
    case "HiddenDone":
      return { ...channel, follows: first, internal: name !== "Done" };
    case "Expiry":
      return { ...channel, follows: first, clock: "expiry" };
    case "Cancel":
      return sequence([{ kind: "close", site, channel: first, repeatable: true }]);
    default:
  }
  throw new Error(`${site.file.path} misuses model.${name}.`);
}
