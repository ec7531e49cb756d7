import type { CommClause, SendStmt } from "../../../go/syntax/ast.js";
import { typeOfEntity } from "../../../go/types/index.js";
import { Draft } from "../editing/draft.js";
import type { Cursor } from "../editing/cursor.js";
import { giveUpOn, plainSend, sendOr } from "../parts/sending.js";
import { clausesOf, operandOf, operationOf, receivesIn } from "../reading/operations.js";
import { meansTheSameAt, parametersOf } from "../reading/reference.js";
import type { Fault } from "../reading/fault.js";
import type { Repairs } from "../suggestions.js";

/** For a `default` that begins with the send. */
export function* sendAsCase({ at }: Fault): Repairs {
  const send = plainSend(at.cursor);
  const clause = send?.parent?.as("CommClause");
  // The operands of a case are evaluated before the select waits, where the done case cannot interrupt a receive.
  if (!send || !clause || clause.node.comm || send.earlier.length > 0 || receivesIn(send).length > 0) return;
  const draft = new Draft(send);
  draft.replace(clause, `case ${draft.codeOf(send)}`, { start: clause.node.start, end: clause.node.colon });
  draft.remove(send);
  yield* draft.finish("sendAsCase");
}

/** Repeats around the send a case by which an enclosing select leaves. */
export function* watchDoneCase({ at, other, cause, names }: Fault): Repairs {
  const send = plainSend(at.cursor);
  if (!send) return;
  const selects = send.upwards.flatMap((above) => above.as("SelectStmt") ?? []);
  const clauses = selects.flatMap(clausesOf).filter((clause) => !clause.contains(send));
  for (const clause of clauses) {
    const receive = operationOf(clause)?.as("UnaryExpr");
    const done = receive && operandOf(receive);
    const isDoneCase =
      cause === "structure" ? other && clause.contains(other.cursor) : clause.body.at(-1)?.as("ReturnStmt");
    if (!done || !isDoneCase || !worksAt(clause, send)) continue;
    const draft = new Draft(send);
    sendOr(draft, send, draft.codeOf(clause));
    yield* draft.finish("sendWithDone", { ...names, done: clause.textOf(done) });
  }
}

/** Whether a copy of a clause, in a select that takes the place of a send, leads where the original does. */
function worksAt(clause: Cursor<CommClause>, send: Cursor<SendStmt>): boolean {
  if (!meansTheSameAt(clause, send.node.start) || clause.findOwn("LabeledStmt").length > 0) return false;
  const select = clause.around("SelectStmt");
  const between = send.upwards.filter((above) => select?.contains(above));
  const isInInnerLoop = between.some((above) => above.as("ForStmt", "RangeStmt"));
  const plainJumps = clause.findOwn("BranchStmt").filter(({ node }) => !node.label);
  if (isInInnerLoop && plainJumps.length > 0) return false;
  const leaves =
    clause.body.at(-1)?.as("ReturnStmt", "BranchStmt") && plainJumps.every(({ node }) => node.tok !== "break");
  const endsSelect = send.statements.every(
    (level) => level.node === select?.node || !select?.contains(level) || !level.later[0],
  );
  return leaves === true || (endsSelect && !isInInnerLoop);
}

/** For a sender that was given a context and does not watch it. */
export function* watchContext({ at, names }: Fault): Repairs {
  const send = plainSend(at.cursor);
  for (let fn = send?.function; send && fn; fn = fn.parent?.function) {
    for (const parameter of parametersOf(fn.node)) {
      const entity = parameter && send.scope.entityOf(parameter);
      const type = typeOfEntity(entity);
      const isContext = type.kind === "named" && type.entity.scope.pkg.libraryPath === "context";
      if (!isContext || !entity || send.scope.lookupAt(entity.name, send.node.start) !== entity) continue;
      const done = `${entity.name}.Done()`;
      const draft = new Draft(send);
      giveUpOn(draft, at, done, () => `${entity.name}.Err()`);
      yield* draft.finish("sendWithDone", { ...names, done });
    }
  }
}
