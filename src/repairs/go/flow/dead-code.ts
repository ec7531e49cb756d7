import { isBranch, isBreakable, isLoop } from "../../../go/checks/flow.js";
import { findMissingReturns } from "../../../go/checks/missing-return.js";
import { type DeadStretch, findUnreachable } from "../../../go/checks/unreachable.js";
import type { BranchStmt, Node, Span, Stmt } from "../../../go/syntax/ast.js";
import { walk } from "../../../go/syntax/walk.js";
import type { FileScope } from "../../../go/types/index.js";
import { applyEdits, type Repair } from "../../../model/repair.js";
import { Cursor } from "../editing/cursor.js";
import { Draft } from "../editing/draft.js";
import { Excerpt } from "../editing/excerpt.js";
import { isOneLine } from "../editing/lines.js";
import { assignedIn, overlaps, readsIn } from "../reading/effects.js";
import { mayLeave } from "../reading/loops.js";
import { isSame, type Reference, referenceOf } from "../reading/reference.js";

export type DeadCodeRepair = Repair<"labelBreak" | "labelBreakChoice" | "moveBeforeChoice" | "remove">;

/** The best comes first. */
export function repairDeadCode(scope: FileScope, stretch: DeadStretch): DeadCodeRepair[] {
  const cause = Cursor.fileOf(scope).locate(stretch.cause);
  const moves = moveBefore(cause, stretch);
  const removals = remove(cause, stretch);
  // In `return f.Read(); f.Close()` the order matters, and the author's is the right one.
  const operandsAct = cause.node.type === "ReturnStmt" && someNode(cause.node, acts);
  const repairs = [...labelBreaks(cause), ...(operandsAct ? [...removals, ...moves] : [...moves, ...removals])];
  return repairs.filter((repair) => improves(scope, repair));
}

/** Removing dead code can take away a terminating statement, and moving it can leave the `return` dead instead. */
function improves(scope: FileScope, { edits }: Repair): boolean {
  // The last edit is that of the code. The others are of imports.
  const excerpt = new Excerpt(scope, edits.slice(-1));
  const [before, after] = [excerpt.scopeOf(), excerpt.scopeOf(applyEdits(excerpt.text, excerpt.edits))];
  return (
    findUnreachable(after).length < findUnreachable(before).length &&
    findMissingReturns(after).length <= findMissingReturns(before).length
  );
}

function someNode(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= test(node);
  });
  return found;
}

function acts(node: Node): boolean {
  return node.type === "CallExpr" || (node.type === "UnaryExpr" && node.op === "<-");
}

/** The dead statements with their comments, and the cursor of the first. */
function extentOf(draft: Draft, cause: Cursor, { statements }: DeadStretch): [Cursor, Span] {
  const locate = (stmt: Stmt | undefined): Cursor => (stmt && cause.parent?.locate(stmt)) ?? cause;
  const first = locate(statements[0]);
  return [first, { start: draft.extentOf(first).start, end: draft.extentOf(locate(statements.at(-1))).end }];
}

function remove(cause: Cursor, stretch: DeadStretch): DeadCodeRepair[] {
  const draft = new Draft(cause);
  draft.remove(...extentOf(draft, cause, stretch));
  return draft.finish("remove");
}

function moveBefore(cause: Cursor, stretch: DeadStretch): DeadCodeRepair[] {
  const { node } = cause;
  const keyword = keywordOf(node);
  if (!keyword || wouldCapture(node, stretch.statements)) return [];
  const draft = new Draft(cause);
  // In `return t.n; t.n = 0` the move would change what is returned.
  const moved = stretch.statements.flatMap((stmt) => cause.parent?.locate(stmt) ?? []);
  const changes = (write: Reference): boolean =>
    readsIn(cause).some((read) => overlaps(write, read) && read.fields.length >= write.fields.length);
  if (moved.flatMap(assignedIn).some(changes)) return [];
  if (isOneLine(cause.scope.file.source.text, { start: node.start, end: stretch.end })) {
    draft.edit(cause, { start: node.start, end: stretch.end }, `${cause.textOf(stretch)}; ${cause.text}`);
  } else {
    const [first, extent] = extentOf(draft, cause, stretch);
    draft.insertBefore(cause, draft.codeOf(first, extent));
    draft.remove(first, extent);
  }
  return draft.finish("moveBeforeChoice", { keyword });
}

function keywordOf(jump: Node): string | undefined {
  if (jump.type === "BranchStmt") return jump.tok;
  if (jump.type === "ReturnStmt") return "return";
  return jump.type === "ExprStmt" ? "panic" : undefined;
}

/** Whether the jump would come to mean a variable that the moved statements declare. */
function wouldCapture(jump: Node, moved: readonly Stmt[]): boolean {
  const declared = new Set(moved.flatMap(declaredNames));
  if (jump.type === "ReturnStmt" && jump.results.length === 0) return declared.size > 0;
  return someNode(jump, (node) => node.type === "Ident" && declared.has(node.name));
}

function declaredNames(stmt: Stmt): string[] {
  if (stmt.type === "AssignStmt" && stmt.tok === ":=")
    return stmt.lhs.flatMap((x) => (x.type === "Ident" ? x.name : []));
  if (stmt.type !== "DeclStmt") return [];
  return stmt.decl.specs
    .flatMap((spec) => (spec.type === "ValueSpec" ? spec.names : (spec.name ?? [])))
    .map(({ name }) => name);
}

/** Points at an endless loop the `break` statements that were meant for it but leave only a `select` or `switch`. */
function labelBreaks(cause: Cursor<Stmt>): DeadCodeRepair[] {
  const loop = cause.node.type === "LabeledStmt" ? cause.locate(cause.node.stmt) : cause;
  const endless = loop.as("ForStmt");
  if (!endless) return [];
  const breaks = loop
    .findOwn("BranchStmt")
    .filter((jump) => isBranch(jump.node, "break") && !jump.node.label)
    .filter((jump) => jump.upwards.find(({ node }) => isLoop(node))?.node === loop.node);
  const suspects = breaks.filter(looksMisdirected);
  const chosen = suspects.length > 0 ? suspects : breaks;
  const left = chosen[0]?.upwards.find(({ node }) => isBreakable(node));
  if (!left) return [];

  const draft = new Draft(cause);
  const label = draft.labelOf(loop, "loop");
  for (const jump of chosen) draft.edit(jump, jump.node, `break ${label}`);
  // A loop that has another way out works as it is, and a `break` that skips the rest of its case may be meant to.
  const isSure = suspects.length > 0 && !mayLeave(endless) && suspects.every(isAboutTheEnd);
  return draft.finish(isSure ? "labelBreak" : "labelBreakChoice", {
    label,
    statement: left.node.type === "SelectStmt" ? "select" : "switch",
  });
}

/** It is in a select, and answers a failed `ok` or a signal that carries no value. */
function isAboutTheEnd(jump: Cursor<BranchStmt>): boolean {
  const comm = jump.around("CommClause")?.node.comm;
  const cond = jump.parent?.parent?.as("IfStmt")?.node.cond;
  if (!cond) return comm?.type === "ExprStmt" && jump.earlier.every((statement) => statement.as("ExprStmt"));
  const ok = comm?.type === "AssignStmt" ? referenceOf(jump, comm.lhs[1]) : undefined;
  return cond.type === "UnaryExpr" && cond.op === "!" && isSame(referenceOf(jump, cond.x), ok);
}

/** It ends its clause, where it does nothing, or it answers a failed `ok`. */
function looksMisdirected({ parent }: Cursor<BranchStmt>): boolean {
  if (parent?.as("CommClause", "CaseClause")) return true;
  const test = parent?.parent?.as("IfStmt");
  if (!test) return false;
  const { cond } = test.node;
  return (cond.type === "UnaryExpr" && cond.op === "!") || (test.later.length === 0 && !!test.parent?.as("CommClause"));
}
