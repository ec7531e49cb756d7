import type { BlockStmt, Span, Stmt } from "../syntax/ast.js";
import type { FileScope } from "../types/index.js";
import { armsOf, hasDefault, isPanic, Jumps } from "./flow.js";

/** Statements of one list that cannot run. */
export interface DeadStretch extends Span {
  readonly statements: readonly Stmt[];
  /** The statement before them, which never goes on to the next. */
  readonly cause: Stmt;
  /** The body of their function. */
  readonly body: BlockStmt;
}

/** In source order. A stretch inside another is left out. */
export function findUnreachable(scope: FileScope): DeadStretch[] {
  const found: DeadStretch[] = [];
  for (const { body } of scope.file.tree.functions) {
    if (body) new Reachability(scope, body, found).runsThrough(body.list);
  }
  let reportedUntil = 0;
  return found
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => {
      if (start < reportedUntil) return false;
      reportedUntil = end;
      return true;
    });
}

/** Whether control can get to the closing brace of a function. */
export function reachesEnd(scope: FileScope, body: BlockStmt): boolean {
  return new Reachability(scope, body, []).runsThrough(body.list);
}

/** Follows one function. Conditions are never evaluated, so `if false` and `for true` hide nothing. */
class Reachability {
  private readonly jumps: Jumps;

  constructor(
    private readonly scope: FileScope,
    private readonly body: BlockStmt,
    private readonly found: DeadStretch[],
  ) {
    this.jumps = new Jumps(body);
  }

  /** Records the dead stretches of a list, and tells whether control can get to its end. */
  runsThrough(list: readonly Stmt[]): boolean {
    let cause: Stmt | undefined;
    let dead: Stmt[] | undefined;
    for (const stmt of list) {
      if (cause && !this.isJumpedTo(stmt)) {
        if (stmt.type !== "EmptyStmt") (dead ??= []).push(stmt);
        continue;
      }
      if (cause && dead) this.record(cause, dead);
      dead = undefined;
      cause = this.goesOn(stmt) ? undefined : stmt;
    }
    if (cause && dead) this.record(cause, dead);
    return !cause;
  }

  private record(cause: Stmt, statements: readonly Stmt[]): void {
    const [first] = statements;
    const last = statements.at(-1);
    // Types and constants do not run.
    if (!first || !last || statements.every((stmt) => stmt.type === "DeclStmt" && stmt.decl.tok !== "var")) return;
    this.found.push({ start: first.start, end: last.end, statements, cause, body: this.body });
  }

  private isJumpedTo(stmt: Stmt): boolean {
    return stmt.type === "LabeledStmt" && (this.jumps.reach(stmt.label.name) || this.isJumpedTo(stmt.stmt));
  }

  private goesOn(stmt: Stmt): boolean {
    switch (stmt.type) {
      case "ReturnStmt":
      case "BranchStmt":
        return false;
      case "ExprStmt":
        return !isPanic(this.scope, stmt);
      case "BlockStmt":
        return this.runsThrough(stmt.list);
      case "LabeledStmt":
        return this.goesOn(stmt.stmt);
      case "IfStmt": {
        const { arms, exhaustive } = armsOf(stmt);
        let goesOn = !exhaustive;
        for (const arm of arms) goesOn = this.runsThrough(arm.list) || goesOn;
        return goesOn;
      }
      case "ForStmt":
      case "RangeStmt":
        this.runsThrough(stmt.body.list);
        return stmt.type === "RangeStmt" || stmt.cond !== undefined || this.jumps.leave(stmt);
      case "SwitchStmt":
      case "TypeSwitchStmt":
      case "SelectStmt": {
        let goesOn = stmt.type !== "SelectStmt" && !hasDefault(stmt.body.list);
        for (const clause of stmt.body.list) goesOn = this.runsThrough(clause.body) || goesOn;
        return goesOn || this.jumps.leave(stmt);
      }
      default:
        return true;
    }
  }
}
