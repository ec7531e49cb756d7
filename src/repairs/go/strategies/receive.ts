import type { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { canSwap, isPure, mayJumpOut, readsIn } from "../reading/effects.js";
import type { Fault } from "../reading/fault.js";
import { counterOf, loopsAround } from "../reading/loops.js";
import { clauseHeadedBy, clausesOf } from "../reading/operations.js";
import { isSame, type Reference, referenceOf } from "../reading/reference.js";
import type { Repairs } from "../suggestions.js";

/** Gives what must stand before `<-ch` in a `case` so that the clause has the value of a receive in its body. */
function takeOver(draft: Draft, receive: Cursor, body: Cursor): string {
  const assignment = receive.parent?.as("AssignStmt");
  if (assignment?.node.rhs.length === 1 && body.body[0]?.node === assignment.node) {
    draft.remove(assignment);
    return assignment.textOf({ start: assignment.node.start, end: receive.node.start });
  }
  if (receive.parent?.as("ExprStmt")) {
    draft.remove(receive.parent);
    return "";
  }
  const name = draft.freshName(receive, "v", "value");
  const ok =
    assignment?.node.lhs.length === 2 && assignment.node.rhs.length === 1
      ? draft.freshName(receive, "open")
      : undefined;
  const values = ok ? `${name}, ${ok}` : name;
  draft.edit(receive, receive.node, values);
  return `${values} := `;
}

export function* bindInCase({ at, other }: Fault): Repairs {
  const clause = clauseHeadedBy(at.cursor);
  const again = other?.cursor.as("UnaryExpr");
  if (!clause?.node.comm || !again) return;
  // A receive that can run several times takes several values.
  if (again.function?.node !== clause.function?.node || loopsAround(again).some((loop) => clause.contains(loop)))
    return;
  const draft = new Draft(clause);
  if (clause.node.comm.type !== "ExprStmt" && !/^_\s*=/.test(clause.textOf(clause.node.comm))) return;
  draft.edit(clause, { start: clause.node.comm.start, end: at.cursor.node.start }, takeOver(draft, again, clause));
  yield* draft.finish("bindInCase");
}

export function* removeDefault({ at }: Fault): Repairs {
  const select = at.cursor.around("SelectStmt");
  const clause = select && clausesOf(select).find(({ node }) => !node.comm);
  // A default that tests something may be how the loop ends.
  if (!select || !clause?.body.every((statement) => statement.as("BranchStmt"))) return;
  // So may a test elsewhere in the loop of something that another goroutine changes.
  const [loop] = loopsAround(select);
  const cond = loop?.as("ForStmt")?.node.cond;
  const others = [
    ...(loop && cond ? [loop.locate(cond)] : []),
    ...select.statements
      .filter((level) => loop?.contains(level) && level.node !== loop.node && level.node.start > loop.node.start)
      .flatMap(({ earlier, later }) => [...earlier, ...later]),
  ];
  const isShared = ({ variable, fields }: Reference): boolean =>
    !variable.local || variable.usage.captured || variable.usage.addressTaken || fields.length > 0;
  if (loop?.as("ForStmt")?.node.post || others.some((other) => !isPure(other) || readsIn(other).some(isShared))) return;
  const draft = new Draft(clause);
  draft.remove(clause, { start: clause.node.start, end: draft.extentOf(clause).end });
  yield* draft.finish("removeDefault");
}

/** For `if len(ch) > 0 { … <-ch … }`, where another goroutine can take the value in between. */
export function* receiveInSelect({ at }: Fault): Repairs {
  const receive = at.cursor.as("UnaryExpr");
  const guard = receive?.around("IfStmt");
  if (!receive || !guard || guard.statement?.node !== guard.node || guard.node.init || guard.node.else) return;
  const { cond } = guard.node;
  const length = cond.type === "BinaryExpr" && /(?:>|!=) *0$/.test(guard.textOf(cond)) ? cond.x : undefined;
  const measured =
    length?.type === "CallExpr" && guard.scope.builtinOf(length.fun) === "len" ? length.args[0] : undefined;
  const block = guard.locate(guard.node.body);
  // In a select, a `break` would no longer leave the loop around it.
  const breaks = block.findOwn("BranchStmt").some(({ node }) => node.tok === "break" && !node.label);
  if (!isSame(referenceOf(guard, measured), at.channel) || receive.statement?.parent?.node !== block.node || breaks)
    return;
  if (!canSwap(receive, receive.statement.earlier, at.channel) || receive.statement.earlier.some(mayJumpOut)) return;
  const draft = new Draft(guard);
  const head = `select {\ncase ${takeOver(draft, receive, block)}${receive.text}:`;
  draft.replace(guard, head, { start: guard.node.start, end: block.node.start + 1 });
  draft.replace(guard, "default:\n}", { start: block.node.end - 1, end: block.node.end });
  yield* draft.finish("receiveInSelect");
}

/** The turn that goes must do nothing before its receive. */
export function* countOneFewer({ at }: Fault): Repairs {
  const [loop] = loopsAround(at.cursor);
  const counter = loop && counterOf(loop);
  const cond = loop?.as("ForStmt")?.node.cond;
  if (!counter?.inclusive || counter.first !== 0 || cond?.type !== "BinaryExpr" || !at.cursor.as("UnaryExpr")) return;
  if (at.cursor.statement?.parent?.parent?.node !== loop?.node || at.cursor.statement?.earlier.length !== 0) return;
  const draft = new Draft(at.cursor);
  draft.edit(at.cursor, { start: cond.x.end, end: cond.y.start }, " < ");
  yield* draft.finish("countOneFewer");
}
