import type { BlockStmt, FuncDecl, FuncLit } from "../syntax/ast.js";
import type { FileScope } from "../types/index.js";
import { isPanic, isTerminating } from "./flow.js";

export interface MissingReturn {
  readonly fn: FuncDecl | FuncLit;
  readonly body: BlockStmt;
}

/** The functions with results that do not end in a terminating statement. */
export function findMissingReturns(scope: FileScope): MissingReturn[] {
  const found: MissingReturn[] = [];
  for (const fn of scope.file.tree.functions) {
    const { body, typeExpr } = fn;
    if (body && typeExpr.results?.list.length && !isTerminating(body, (stmt) => isPanic(scope, stmt))) {
      found.push({ fn, body });
    }
  }
  return found;
}
