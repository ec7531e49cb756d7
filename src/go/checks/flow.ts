/** The few facts about control flow that the checks share. */
import type { BlockStmt, BranchStmt, CallExpr, CaseClause, CommClause, ForStmt, IfStmt } from "../syntax/ast.js";
import type { Node, RangeStmt, SelectStmt, Stmt, SwitchStmt, TypeSwitchStmt } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import type { FileScope } from "../types/index.js";

export type Breakable = ForStmt | RangeStmt | SwitchStmt | TypeSwitchStmt | SelectStmt;

export function callIn(stmt: Stmt): CallExpr | undefined {
  const x = stmt.type === "ExprStmt" ? unparen(stmt.x) : undefined;
  return x?.type === "CallExpr" ? x : undefined;
}

export function isPanic(scope: FileScope, stmt: Stmt): boolean {
  const call = callIn(stmt);
  const callee = call && unparen(call.fun);
  return callee?.type === "Ident" && callee.name === "panic" && scope.builtinOf(callee) === "panic";
}

export function lastOf(list: readonly Stmt[]): Stmt | undefined {
  return list.findLast(({ type }) => type !== "EmptyStmt");
}

/** The blocks of an `if` and of all its `else` arms, and whether one of them always runs. */
export function armsOf(stmt: IfStmt): { arms: BlockStmt[]; exhaustive: boolean } {
  const arms: BlockStmt[] = [];
  let arm: IfStmt["else"] = stmt;
  for (; arm?.type === "IfStmt"; arm = arm.else) arms.push(arm.body);
  if (arm) arms.push(arm);
  return { arms, exhaustive: arm !== undefined };
}

export function hasDefault(clauses: readonly CaseClause[]): boolean {
  return clauses.some(({ list }) => list.length === 0);
}

/** The statements directly inside a statement. Function literals are not followed. */
export function innerStatements(stmt: Stmt): readonly Stmt[] {
  switch (stmt.type) {
    case "BlockStmt":
      return stmt.list;
    case "LabeledStmt":
      return [stmt.stmt];
    case "IfStmt":
      return armsOf(stmt).arms;
    case "CaseClause":
    case "CommClause":
      return stmt.body;
    default:
      return isBreakable(stmt) ? stmt.body.list : [];
  }
}

export function isBreakable(stmt: Node): stmt is Breakable {
  return isLoop(stmt) || stmt.type === "SwitchStmt" || stmt.type === "TypeSwitchStmt" || stmt.type === "SelectStmt";
}

export function isLoop(stmt: Node): stmt is ForStmt | RangeStmt {
  return stmt.type === "ForStmt" || stmt.type === "RangeStmt";
}

/** Where the `break` and `goto` statements of one function lead, worked out when first asked. */
export class Jumps {
  readonly #body: BlockStmt;
  #targets: { readonly broken: Set<Stmt | undefined>; readonly labels: Set<string | undefined> } | undefined;

  constructor(body: BlockStmt) {
    this.#body = body;
  }

  /** Whether some `break` refers to the statement. */
  leave(stmt: Breakable): boolean {
    return this.#find().broken.has(stmt);
  }

  /** Whether some `goto` names the label. */
  reach(label: string): boolean {
    return this.#find().labels.has(label);
  }

  #find(): { broken: Set<Stmt | undefined>; labels: Set<string | undefined> } {
    if (this.#targets) return this.#targets;
    const targets = { broken: new Set<Stmt | undefined>(), labels: new Set<string | undefined>() };
    const labelled = new Map<string, Stmt>();
    const visit = (stmt: Stmt, innermost: Stmt | undefined): void => {
      if (stmt.type === "LabeledStmt") labelled.set(stmt.label.name, stmt.stmt);
      if (isBranch(stmt, "goto")) targets.labels.add(stmt.label?.name);
      if (isBranch(stmt, "break")) targets.broken.add(stmt.label ? labelled.get(stmt.label.name) : innermost);
      for (const inner of innerStatements(stmt)) visit(inner, isBreakable(stmt) ? stmt : innermost);
    };
    visit(this.#body, undefined);
    return (this.#targets = targets);
  }
}

export function isBranch<Tok extends BranchStmt["tok"]>(
  stmt: Stmt | undefined,
  tok: Tok,
): stmt is BranchStmt & { tok: Tok } {
  return stmt?.type === "BranchStmt" && stmt.tok === tok;
}

/**
 * Whether a block ends in a terminating statement, as the specification defines it.
 * `stops` tells the calls that count as one, which in the specification is `panic` alone.
 */
export function isTerminating(body: BlockStmt, stops: (stmt: Stmt) => boolean): boolean {
  const jumps = new Jumps(body);
  const ends = ({ body: list }: CaseClause | CommClause): boolean => {
    let last = lastOf(list);
    while (last?.type === "LabeledStmt") last = last.stmt;
    return isBranch(last, "fallthrough") || terminates(last);
  };
  const terminates = (stmt: Stmt | undefined): boolean => {
    switch (stmt?.type) {
      case "ReturnStmt":
        return true;
      case "BranchStmt":
        return stmt.tok === "goto";
      case "ExprStmt":
        return stops(stmt);
      case "BlockStmt":
        return terminates(lastOf(stmt.list));
      case "LabeledStmt":
        return terminates(stmt.stmt);
      case "IfStmt": {
        const { arms, exhaustive } = armsOf(stmt);
        return exhaustive && arms.every(terminates);
      }
      case "ForStmt":
        return !stmt.cond && !jumps.leave(stmt);
      case "SwitchStmt":
      case "TypeSwitchStmt":
        return hasDefault(stmt.body.list) && !jumps.leave(stmt) && stmt.body.list.every(ends);
      case "SelectStmt":
        return !jumps.leave(stmt) && stmt.body.list.every(ends);
      default:
        return false;
    }
  };
  return terminates(body);
}
