/** Whether the values of a channel can matter to anyone once some function has returned. */
import type { Expr, FuncDecl, FuncLit, Node } from "../../../go/syntax/ast.js";
import { typeOf, underlying } from "../../../go/types/index.js";
import type { Cursor } from "../editing/cursor.js";
import { assigneeOf } from "./fault.js";
import { mentionsOf, roleOf } from "./mentions.js";
import { calleeOf, parameterFor } from "./operations.js";
import { declarationOf, isParameter, type Reference } from "./reference.js";

/** Whether only the function that declares the channel receives from it, itself or in calls that it waits for. */
export function isReadOnlyByOwner(channel: Reference): boolean {
  const { variable, fields } = channel;
  const owner = declarationOf(variable).function;
  if (!owner || !variable.local || isParameter(variable) || fields.length > 0) return false;
  return mentionsOf(channel).every(({ cursor }) => staysWith(owner, cursor));
}

/** Whether this use of a channel leaves nobody reading it after `owner` has returned. */
export function staysWith(owner: Cursor<FuncDecl | FuncLit>, use: Cursor<Expr>, seen = new Set<Node>()): boolean {
  if (seen.has(use.node)) return true;
  seen.add(use.node);
  const isOwn = use.function?.node === owner.node;
  const role = roleOf(use);
  if (role === "receive" || role === "range") return isOwn;
  if (role !== "handOn") return true;

  const variable = assigneeOf(use);
  if (variable)
    return (
      variable.fields.length === 0 &&
      owner.contains(declarationOf(variable.variable)) &&
      !isParameter(variable.variable) &&
      mentionsOf(variable).every(({ cursor }) => staysWith(owner, cursor, seen))
    );
  const call = use.parent?.as("CallExpr");
  const [callee, parameter] = [call && calleeOf(call), parameterFor(use)];
  if (!call || !callee || !parameter) return false;
  // A stage of a pipeline reads for the sake of whoever reads its own result.
  if (underlying(typeOf(call.scope, call.node)).kind === "channel") return isOwn && staysWith(owner, call, seen);
  const reader = isOwn && !call.parent?.as("GoStmt") ? callee : owner;
  return mentionsOf(parameter).every(({ cursor }) => staysWith(reader, cursor, seen));
}
